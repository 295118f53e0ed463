import type { Problem } from '@conelq/model';
import type { Figures } from '../candidate/figures.ts';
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
  /** Every check of a subject. A step does its work when it is run, since only some suites may be wanted. */
  work(problem: Input, subject: Answer, setting: Setting): Work;
  /** The topics of the theorems that a solution rests on. */
  readonly theorems: readonly Proof['topic'][];
  /** How a candidate's figures are recomputed. `own` is conelq's answer, if it finds one. */
  figures(problem: Input, own: Answer | undefined): Figures;
  /** Which of the paper's assumptions the problem meets. */
  assumptions(problem: Input): Assumption[];
}
