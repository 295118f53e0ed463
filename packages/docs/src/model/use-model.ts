import { ref, shallowRef, watch, type Ref } from 'vue';
import type { ModelJob } from '../run/protocol.ts';
import { chartWidthIn, useResults, type Progress } from '../run/use-results.ts';
import type { ProblemText } from './document.ts';
import { EXAMPLES, type Source } from './examples.ts';
import { withFiles } from './price-files.ts';

/** In milliseconds. Text is often wrong in the middle of a word, so a keystroke waits for the next. */
const TYPING_DELAY = 300;
/** In milliseconds. A model can take any time to solve, and a new worker has little to read again. */
const PATIENCE = 1500;

interface Model {
  readonly source: Readonly<Ref<Source>>;
  /** The problem that decides the controls and their ranges. It holds still under a slider or a half-typed line. */
  readonly layout: Readonly<Ref<ProblemText>>;
  /** Someone else's figures, to verify in place of conelq's answer. */
  readonly figures: Ref<string>;
  readonly progress: Readonly<Progress>;
  /** Starts afresh on another problem. */
  open(source: Source): void;
  choose(files: readonly File[]): Promise<void>;
  /** Changes the problem within a slider's range. */
  slide(problem: ProblemText): void;
  /** Changes the problem by any other control. */
  edit(problem: ProblemText): void;
  /** Changes the problem in the editor. */
  type(problem: ProblemText): void;
  solve(): void;
  verify(): void;
  report(): void;
  stop(): void;
}

/** The problem in hand, the ways to change it, and its results. `output` is where they are shown. */
export function useModel(output: Readonly<Ref<HTMLElement | null>>): Model {
  const source = shallowRef<Source>(EXAMPLES[0]);
  const layout = shallowRef(source.value.problem);
  const figures = ref('');
  const { progress, run, extend, stop, forget } = useResults(PATIENCE);
  let typed: ProblemText | undefined;
  let filesVersion = 0;
  /** A verification was asked for, of the input as it is. */
  let verifying = false;

  function job(): ModelJob {
    const { problem, files } = source.value;
    const verify = verifying && !progress.current.checks ? { figures: figures.value } : undefined;
    return { kind: 'model', text: problem.text, files, filesVersion, verify, chartWidth: chartWidthIn(output.value) };
  }

  function change(problem: ProblemText, delay = 0): void {
    source.value = { problem, files: source.value.files };
    verifying = false;
    run(job(), delay);
  }

  function open(next: Source): void {
    source.value = next;
    layout.value = next.problem;
    filesVersion++;
    verifying = false;
    figures.value = '';
    // Without its results the page is short, and would leave the reader below the playground.
    if (output.value && output.value.getBoundingClientRect().top < 0) output.value.scrollIntoView();
    forget();
    run(job());
  }

  function verify(): void {
    verifying = true;
    extend({ ...job(), verify: { figures: figures.value } }, 'checks');
  }

  // The problem comes back as a file only if it is valid.
  watch(
    () => progress.current.problem,
    (valid) => {
      if (valid && typed === source.value.problem) layout.value = typed;
    },
  );

  watch(figures, () => {
    if (!verifying) return;
    verifying = false;
    extend(job(), 'checks');
  });

  return {
    source,
    layout,
    figures,
    progress,
    open,
    verify,
    stop,
    solve: () => extend(job(), 'failure'),
    report: () => extend({ ...job(), report: true }, 'report'),
    choose: async (files) => open(await withFiles(source.value, files)),
    slide: (problem) => change(problem),
    edit: (problem) => change((layout.value = problem)),
    type: (problem) => change((typed = problem), TYPING_DELAY),
  };
}
