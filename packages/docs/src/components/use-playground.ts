import { shallowRef, watch, type Ref } from 'vue';
import type { ProblemText } from '../problem/document.ts';
import { EXAMPLES, type Source } from '../problem/examples.ts';
import { withFiles } from '../problem/price-files.ts';
import { useResults, type Progress } from '../run/use-results.ts';

/** Text is often wrong in the middle of a word, so a keystroke waits this many milliseconds for the next. */
const TYPING_DELAY = 300;
const CHART_WIDTHS = { least: 280, most: 760 };

interface Playground {
  readonly source: Readonly<Ref<Source>>;
  /** The problem that decides the controls and their ranges. It holds still under a slider or a half-typed line. */
  readonly layout: Readonly<Ref<ProblemText>>;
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
  solve(options?: { everyCheck?: boolean }): void;
  stop(): void;
}

/** The problem in hand, the ways to change it, and its results. `output` is where they are shown. */
export function usePlayground(output: Readonly<Ref<HTMLElement | null>>): Playground {
  const source = shallowRef<Source>(EXAMPLES[0]);
  const layout = shallowRef(source.value.problem);
  const { progress, run, stop, forget } = useResults();
  let typed: ProblemText | undefined;

  function solve({ everyCheck = false, delay = 0 } = {}): void {
    const { problem, files } = source.value;
    const chartWidth = Math.min(Math.max(output.value?.clientWidth ?? 0, CHART_WIDTHS.least), CHART_WIDTHS.most);
    run({ text: problem.text, files, chartWidth, everyCheck }, delay);
  }

  function change(problem: ProblemText, delay = 0): void {
    source.value = { problem, files: source.value.files };
    solve({ delay });
  }

  function open(next: Source): void {
    source.value = next;
    layout.value = next.problem;
    // Without its results the page is short, and would leave the reader below the playground.
    if (output.value && output.value.getBoundingClientRect().top < 0) output.value.scrollIntoView();
    forget();
    solve();
  }

  // A download means that the problem is valid.
  watch(
    () => progress.current.download,
    (download) => {
      if (download && typed === source.value.problem) layout.value = typed;
    },
  );

  return {
    source,
    layout,
    progress,
    open,
    solve,
    stop,
    choose: async (files) => (files.length > 0 ? open(await withFiles(source.value, files)) : undefined),
    slide: (problem) => change(problem),
    edit: (problem) => change((layout.value = problem)),
    type: (problem) => change((typed = problem), TYPING_DELAY),
  };
}
