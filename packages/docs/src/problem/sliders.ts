import type { Path, ProblemText } from './document.ts';

/** A number in a problem file, with a range to move it over. */
export interface Slider {
  readonly label: string;
  readonly path: Path;
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

interface Candidate {
  readonly label: string;
  readonly path: Path;
  span(value: number, problem: ProblemText): readonly [from: number, to: number];
  /** Zero is not a valid value, so the range starts a step above it. */
  readonly positive?: boolean;
}

const LEAST_STEPS = 50;

const upTo = (times: number) => (value: number) => [0, times * value] as const;
const eitherSign = (value: number): [number, number] => {
  const reach = Math.max(1, 2 * Math.abs(value));
  return [-reach, reach];
};

/** From today's wealth to twice the gain that is asked for. */
function targets(target: number, problem: ProblemText): [number, number] {
  const wealth = Number(problem.get(['wealth']));
  return wealth < target ? [wealth, 2 * target - wealth] : [0, 2 * (wealth || target)];
}

const CANDIDATES: readonly Candidate[] = [
  { label: 'Lower bound', path: ['constraints', 'lower'], span: eitherSign },
  { label: 'Upper bound', path: ['constraints', 'upper'], span: eitherSign },
  { label: 'Initial state', path: ['x0'], span: eitherSign },
  { label: 'Wealth', path: ['wealth'], span: upTo(2) },
  { label: 'Target', path: ['target'], span: targets },
  { label: 'Horizon', path: ['horizon'], span: upTo(3), positive: true },
  { label: 'Risk-free rate', path: ['market', 'rate'], span: (rate) => [0, 3 * rate || 0.1] },
  { label: 'Leverage', path: ['constraints', 'maxLeverage'], span: upTo(3), positive: true },
];

/** 1, 2 or 5 times a power of ten. */
function roundStep(width: number): number {
  const most = width / LEAST_STEPS;
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

const withoutNoise = (value: number): number => Number(value.toPrecision(12));

/** A slider for each of the usual settings that the problem gives as one number, ranging around that number. */
export function slidersFor(problem: ProblemText): Slider[] {
  return CANDIDATES.flatMap(({ label, path, span, positive }) => {
    const value = problem.get(path);
    if (typeof value !== 'number' || !Number.isFinite(value)) return [];
    const ends = [...span(value, problem), value];
    const from = Math.min(...ends);
    const to = Math.max(...ends) > from ? Math.max(...ends) : from + 1;
    const step = roundStep(to - from);
    const first = Math.floor(withoutNoise(from / step));
    const [min, max] = [positive && first === 0 ? 1 : first, Math.ceil(withoutNoise(to / step))];
    return [{ label, path, min: withoutNoise(min * step), max: withoutNoise(max * step), step: withoutNoise(step) }];
  });
}

/** A constraint that is either in a problem file, with the value `on` at first, or absent. */
export interface Switch {
  readonly label: string;
  readonly path: Path;
  readonly on: unknown;
}

/** The constraints of a portfolio that can be turned on and off without losing a list that the user wrote. */
export function switchesFor(problem: ProblemText): Switch[] {
  if (problem.get(['kind']) !== 'portfolio' || !problem.takesKeys(['constraints'])) return [];
  return [
    { label: 'No short sales', path: ['constraints', 'longOnly'], on: true },
    { label: 'Cap leverage', path: ['constraints', 'maxLeverage'], on: 1 },
  ].filter(({ path }) => typeof problem.get(path) !== 'object');
}
