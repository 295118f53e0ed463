import { sliderRange, type Range } from '../components/slider-range.ts';
import type { Path, ProblemText } from './document.ts';

/** A number in a problem file, with a range to move it over. */
export interface Slider extends Range {
  readonly label: string;
  readonly path: Path;
}

interface Candidate {
  readonly label: string;
  readonly path: Path;
  span(value: number, problem: ProblemText): readonly [from: number, to: number];
  /** Zero is not a valid value, so the range starts a step above it. */
  readonly positive?: boolean;
}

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
  { label: 'Goal', path: ['goal'], span: (goal, problem) => [0, 2 * (goal || Number(problem.get(['wealth'])) || 0)] },
  { label: 'Horizon', path: ['horizon'], span: upTo(3), positive: true },
  { label: 'Risk-free rate', path: ['market', 'rate'], span: (rate) => [0, 3 * rate || 0.1] },
  { label: 'Leverage', path: ['constraints', 'maxLeverage'], span: upTo(3), positive: true },
];

/** A slider for each of the usual settings that the problem gives as one number, ranging around that number. */
export function slidersFor(problem: ProblemText): Slider[] {
  return CANDIDATES.flatMap(({ label, path, span, positive }) => {
    const value = problem.get(path);
    if (typeof value !== 'number' || !Number.isFinite(value)) return [];
    return [{ label, path, ...sliderRange([...span(value, problem), value], positive) }];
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
  // A plan for a goal has both unless it says otherwise, so an absent key would not mean "off".
  const aimsAtTarget = problem.get(['kind']) === 'portfolio' && problem.get(['goal']) === undefined;
  if (!aimsAtTarget || !problem.takesKeys(['constraints'])) return [];
  return [
    { label: 'No short sales', path: ['constraints', 'longOnly'], on: true },
    { label: 'Cap leverage', path: ['constraints', 'maxLeverage'], on: 1 },
  ].filter(({ path }) => typeof problem.get(path) !== 'object');
}
