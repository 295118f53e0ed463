import { ConelqError, LIMITS, short, type Vector } from '@conelq/model';
import { type Equation, lastAtMost, ROUNDING, stateAt, type Step, StepControl, Stepper, sum } from '@conelq/numerics';
import { requireCount } from '../simulation/experiment.ts';
import { longestStep, stretchesOf, within } from '../time/stretches.ts';
import type { Loop } from './gain/loop.ts';
import type { EventPolicy } from './policy.ts';
import { eachBranch, regimeOf, sideOf } from './system.ts';
import { MOMENT_ERROR, STEP_ERROR } from './tolerances.ts';

/** Expectations at one time, for a state that starts at ±1. */
export interface Moments {
  readonly mean: number;
  readonly secondMoment: number;
  readonly std: number;
  /** The discounted running cost so far, and the discounted cost of stopping now. */
  readonly runningCost: number;
  readonly terminalCost: number;
}

/** The moments' state is E|x| on each branch, then the discounted E[x²] on each, and last the running cost. */
type State = Vector;

/** Calls `add` with each entry of the linear map that gives the state's slope, or its next value. */
function eachEntry(loops: readonly (Loop | undefined)[], add: (to: number, from: number, entry: number) => void): void {
  const { length } = loops;
  loops.forEach((loop, from) => {
    if (!loop) return;
    loop.meanFlow.forEach((entry, to) => add(to, from, entry));
    loop.flow.forEach((entry, to) => add(length + to, length + from, entry));
    add(2 * length, length + from, loop.cost);
  });
}

function overflow(time: number): ConelqError {
  const message = `The moments of the state cannot be followed past t = ${short(time)}. Shorten the horizon.`;
  return new ConelqError('OVERFLOW', message, { time });
}

function recursion(loopsAt: (t: number) => (Loop | undefined)[], first: State, end: number): (t: number) => State {
  const states = [first];
  const cost = first.length - 1;
  requireCount('time', end, 0, LIMITS.steps);
  for (let k = 0; k < end; k++) {
    const next = states[k].map((value, i) => (i === cost ? value : 0));
    eachEntry(loopsAt(k), (to, from, entry) => (next[to] += entry * states[k][from]));
    states.push(next);
  }
  return (t) => states[t];
}

function integration(policy: EventPolicy, loopsAt: (t: number) => (Loop | undefined)[], first: State, end: number) {
  const { variation, breaks, size: controls } = policy.system;
  const period = { variation, breaks, horizon: end };
  const size = first.length;
  const half = (size - 1) / 2;
  const spans: { start: number; step: Step }[] = [];
  let state = first;
  for (const stretch of stretchesOf(period)) {
    const { start } = stretch;
    const known = new Map<number, (Loop | undefined)[]>();
    const equation: Equation = {
      size,
      positive: false,
      timeResolution: ROUNDING * end,
      linearise(elapsed, y, { slope, jacobian, noise, curvature }) {
        const loops = known.get(elapsed) ?? loopsAt(within(stretch, start + elapsed));
        known.set(elapsed, loops);
        [slope, noise, curvature].forEach((list) => list.fill(0));
        eachEntry(loops, (to, from, entry) => {
          // Nothing depends on the cost, and its row would pass for a fast growth that needs short steps.
          if (to < size - 1) jacobian[to * size + from] = entry;
          slope[to] += entry * y[from];
          noise[to] += ROUNDING * Math.abs(entry * y[from]);
        });
        const wholes = [sum(y.slice(0, half)), sum(y.slice(half, -1))];
        for (let k = 0; k < 2 * half; k++) noise[k] += (MOMENT_ERROR * Math.abs(wholes[k < half ? 0 : 1])) / end;
        loops.forEach((loop, k) => (noise[size - 1] += (loop?.costNoise ?? 0) * Math.abs(y[half + k])));
      },
    };
    const control = new StepControl(new Stepper(equation), state, STEP_ERROR, (_, t) => overflow(start + t));
    while (control.t < stretch.end - start) {
      const step = control.propose(Math.min(stretch.end - start, control.t + longestStep(period, controls)));
      control.accept(step);
      spans.push({ start, step });
      known.clear();
    }
    state = control.y;
  }
  const starts = spans.map(({ start, step }) => start + step.from);
  return (t: number): State => {
    if (t === 0) return first;
    const { start, step } = spans[lastAtMost(starts, t)];
    return first.map((_, k) => stateAt(step, t - start, k));
  };
}

/** The exact moments up to the time `end`, from the given branch. Under fixed gains they follow linear equations. */
export function momentsOf(policy: EventPolicy, branch: number, end: number): (t: number) => Moments {
  const { system } = policy;
  const readers = eachBranch(system, (each) => policy.follow(each));
  const loopsAt = (t: number): (Loop | undefined)[] => readers.map((read) => read(t));
  const unit = eachBranch(system, (each) => Number(each === branch));
  const first = [...unit, ...unit, 0];
  const stateOf =
    system.time === 'discrete' ? recursion(loopsAt, first, end) : integration(policy, loopsAt, first, end);
  return (t) => {
    const state = stateOf(t);
    const squares = state.slice(unit.length, -1);
    const mean = sum(unit.map((_, each) => sideOf(each) * state[each]));
    const secondMoment = Math.max(sum(squares), 0) * Math.exp(system.discount * t);
    if (!Number.isFinite(secondMoment + sum(state))) throw overflow(t);
    const variance = secondMoment - mean * mean;
    return {
      mean,
      secondMoment,
      std: variance > MOMENT_ERROR * secondMoment ? Math.sqrt(variance) : 0,
      runningCost: state[state.length - 1],
      terminalCost: sum(squares.map((square, each) => square * system.regimes[regimeOf(each)].qT)),
    };
  };
}
