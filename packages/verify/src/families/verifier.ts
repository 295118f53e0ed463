import type { Problem } from '@conelq/model';
import type { Assumption } from '../evidence/result.ts';
import type { Setting } from '../run/options.ts';
import type { Work } from '../run/step.ts';
import type { Part, Subject } from '../run/subject.ts';
import type { Proof } from '../symbolic/proof.ts';

/** All that the verifier knows of one family of problems: a row of the table in `index.ts`. */
export interface Verifier<Input extends Problem = Problem, Answer = Subject> {
  /** conelq's own solver, as the subject under test. */
  solve(problem: Input): Answer;
  /** What a subject must have before `work` may read it. */
  readonly parts: readonly Part[];
  /**
   * Every check of a subject, and a reader for each key that it may have. The steps with `claims` outside the suite
   * `figures` must show between them that the subject's policy is optimal; the readers may then take it to be so. A
   * candidate goes through the same readers. A key without a reader, or a method that no step claims, is unexamined.
   * A step does its work when it is run, since only some suites may be wanted.
   */
  work(problem: Input, subject: Answer, setting: Setting): Work;
  /** The topics of the theorems that a solution rests on. */
  readonly theorems: readonly Proof['topic'][];
  /** Which of the paper's assumptions the problem meets. */
  assumptions(problem: Input): Assumption[];
}
