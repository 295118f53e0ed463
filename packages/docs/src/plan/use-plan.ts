import { computed, reactive, shallowRef, watch, type ComputedRef, type Ref } from 'vue';
import type { PlanJob } from '../run/protocol.ts';
import { chartWidthIn, useResults, type Progress } from '../run/use-results.ts';
import { EXAMPLE_PRICES } from './example-prices.ts';
import { readOptions, type ReadingOption, type Settings } from './reading-options.ts';
import { FIRST_FORM, readForm, type Form } from './terms.ts';

/** In milliseconds. A plan takes a second or more, so a keystroke or a slider's move waits for the next. */
const DELAY = 250;
/** In milliseconds. It is long, because a new worker must read and estimate the files again. */
const PATIENCE = 15_000;
/** The options that leave the files' assets and their names as they are. */
const SAME_ASSETS = ['from', 'to', 'resample', 'periodsPerYear', 'missing', 'values', 'dateOrder', 'decimal', 'shift'];

/** A price file, and what the user has said about how to read it. */
export interface Entry {
  readonly id: number;
  readonly file: File;
  readonly settings: Settings;
}

export interface Prices {
  readonly entries: readonly Entry[];
  readonly shared: Settings;
  /** The assets to keep, if not all. */
  readonly chosen?: readonly string[];
}

interface Plan {
  readonly form: Form;
  readonly faults: ComputedRef<ReturnType<typeof readForm>['faults']>;
  readonly prices: Readonly<Ref<Prices>>;
  /** Every asset in the files, once they have been read whole. */
  readonly offered: Readonly<Ref<readonly string[] | undefined>>;
  readonly progress: Readonly<Progress>;
  /** Adds files. They take the place of the example, and of any of the same name. */
  choose(files: readonly File[]): void;
  remove(entry: Entry): void;
  /** Sets an option for one file, or for all. */
  set(option: ReadingOption, value: string, entry?: Entry): void;
  keep(assets: readonly string[]): void;
  solve(): void;
  report(): void;
  stop(): void;
}

const EXAMPLE: Prices = { entries: [{ id: 0, file: EXAMPLE_PRICES, settings: {} }], shared: {} };

/** The files and terms in hand, the ways to change them, and their plan. `output` is where that is shown. */
export function usePlan(output: Readonly<Ref<HTMLElement | null>>): Plan {
  const form = reactive({ ...FIRST_FORM });
  const read = computed(() => readForm(form));
  const prices = shallowRef(EXAMPLE);
  const offered = shallowRef<readonly string[]>();
  const { progress, run, extend, refuse, stop, forget } = useResults(PATIENCE);
  let lastId = 0;
  let filesVersion = 0;

  function withJob(start: (job: PlanJob) => void): void {
    const { entries, shared, chosen } = prices.value;
    const { terms } = read.value;
    if (!terms) return refuse({ message: '' });
    if (chosen?.length === 0) return refuse({ message: 'Choose at least one asset.', field: 'assets' });
    const perFile = entries.map(({ settings }) => settings);
    const options = { ...readOptions(perFile, shared), ...(chosen && { assets: chosen }) };
    const files = entries.map(({ file }) => file);
    start({ kind: 'plan', files, filesVersion, options, terms, chartWidth: chartWidthIn(output.value) });
  }

  const solve = (delay = 0): void => withJob((job) => run(job, delay));

  function open(entries: readonly Entry[]): void {
    // What was said about the whole history was said of other files, unless some of them are still here.
    const shared = entries.some((entry) => prices.value.entries.includes(entry)) ? prices.value.shared : {};
    prices.value = entries.length > 0 ? { entries, shared: { ...shared, assets: undefined } } : EXAMPLE;
    offered.value = undefined;
    filesVersion++;
    stop();
    forget();
    solve();
  }

  function choose(files: readonly File[]): void {
    const kept = prices.value.entries.filter(
      ({ file }) => file !== EXAMPLE_PRICES && !files.some(({ name }) => name === file.name),
    );
    open([...kept, ...files.map((file) => ({ id: ++lastId, file, settings: {} }))]);
  }

  function set({ key }: ReadingOption, value: string, entry?: Entry): void {
    const { entries, shared, chosen } = prices.value;
    const amended = (each: Entry): Entry => ({ ...each, settings: { ...each.settings, [key]: value } });
    const sameAssets = SAME_ASSETS.includes(key);
    if (!sameAssets) offered.value = undefined;
    prices.value = {
      entries: entries.map((each) => (each.id === entry?.id ? amended(each) : each)),
      shared: entry ? shared : { ...shared, [key]: value },
      chosen: sameAssets ? chosen : undefined,
    };
    solve();
  }

  function keep(assets: readonly string[]): void {
    prices.value = { ...prices.value, chosen: assets.length === offered.value?.length ? undefined : assets };
    solve(DELAY);
  }

  watch(form, () => solve(DELAY));
  watch(
    () => progress.current.reading,
    (reading) => {
      if (reading && !prices.value.chosen && !prices.value.shared.assets) offered.value = reading.assets;
    },
  );

  return {
    form,
    faults: computed(() => read.value.faults),
    prices,
    offered,
    progress,
    choose,
    set,
    keep,
    stop,
    remove: ({ id }) => open(prices.value.entries.filter((entry) => entry.id !== id)),
    solve: () => solve(),
    report: () => withJob((job) => extend({ ...job, report: true }, 'report')),
  };
}
