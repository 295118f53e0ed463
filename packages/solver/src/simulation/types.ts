/** Figures from a simulation, with the standard error of each under the same key. */
export type Estimated<Figures> = Figures & {
  /** The standard error of each figure. */
  readonly standardErrors: Readonly<Record<keyof Figures, number>>;
};

/** The centre and spread of a random quantity. */
export interface Spread {
  /** The mean. */
  readonly mean: number;
  /** The standard deviation. */
  readonly std: number;
  /** The 50% quantile. */
  readonly median: number;
  /** The 5% quantile. */
  readonly p05: number;
  /** The 95% quantile. */
  readonly p95: number;
}

/** Quantiles at each of a simulation's `times`, for drawing. They come from its first paths alone. */
export interface Bands extends Readonly<Record<'p05' | 'p25' | 'median' | 'p75' | 'p95', readonly number[]>> {
  /** How many paths they come from. */
  readonly paths: number;
}

/** The options of `simulate` that suit every kind of problem. */
export interface SamplingOptions {
  /** How many paths to draw, from 2 to 10,000,000. The default is 10,000. */
  readonly paths?: number;
  /** Any whole number. The same seed gives the same result to the last bit. The default is 1. */
  readonly seed?: number;
  /** How many paths to list under `samplePaths`, up to 1,000. The default is 5. */
  readonly samplePaths?: number;
  /** Called as paths are finished. An error that it throws ends the run. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The options of `simulate` for a linear-quadratic problem. */
export interface LqSimulationOptions extends SamplingOptions {
  /** The initial state. The default is the problem's `x0`, or else 1. */
  readonly x0?: number;
  /**
   * The number of equal steps. The state and the mean cost are exact for any number. The default is 200, or up to
   * 5,000 if the state moves fast.
   */
  readonly steps?: number;
  /** On an infinite horizon, how long to simulate. The default covers 99.9% of the expected cost. */
  readonly time?: number;
}

/** What every simulation's result has. It is plain data. */
export interface SimulationRun {
  /** Tells the kinds of result apart. */
  readonly kind: 'simulation';
  /** The number of paths. */
  readonly paths: number;
  /** The seed. */
  readonly seed: number;
  /** The time at which the paths end. */
  readonly horizon: number;
  /** The times at which `samplePaths` and `bands` are listed: every step's, or an even choice of 251. */
  readonly times: readonly number[];
  /** Reasons not to trust some of the standard errors. */
  readonly warnings: readonly string[];
}

/** Paths of a linear-quadratic problem under its optimal control. */
export interface LqSimulation extends SimulationRun {
  /** Tells this apart from a portfolio's simulation. */
  readonly problemKind: 'lq';
  /** The controls' names. */
  readonly controls: readonly string[];
  /** The initial state. */
  readonly x0: number;
  /** The number of steps. */
  readonly steps: number;
  /** Present with regimes, jumps or discrete time, where the state may cross zero. */
  readonly events?: true;
  /** Present in discrete time. */
  readonly time?: 'discrete';
  /** The starting regime, if the problem has regimes. */
  readonly regime?: string;
  /** Present if the steps are not exact: with events on a finite horizon, each holds the gain and data of its middle. */
  readonly gainsHeld?: true;
  /** The cost of a path up to `horizon`, terminal cost included. */
  readonly cost: Estimated<Spread>;
  /** The state at `horizon`. */
  readonly terminalState: Estimated<Spread>;
  /** What the theory gives. */
  readonly exact: {
    /** The expected cost up to `horizon`. */
    readonly cost: number;
    /** `G·x0²`. It is more than `cost` on an infinite horizon, where the paths stop early. */
    readonly value: number;
    /** The state at `horizon`. With events the theory gives its mean and deviation alone. */
    readonly terminalState: Spread;
  };
  /** The first paths: `state[k]` is x at `times[k]`, and `control[k][i]` is control i there. */
  readonly samplePaths: readonly {
    /** The state at each time. */
    readonly state: readonly number[];
    /** The regime at each time, if the problem has regimes. */
    readonly regime?: readonly string[];
    /** The controls at each time. */
    readonly control: readonly (readonly number[])[];
  }[];
  /** Quantiles of the state over time. */
  readonly bands: Bands;
}
