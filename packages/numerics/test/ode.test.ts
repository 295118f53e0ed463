import { describe, expect, it } from 'vitest';
import { type Equation, stateAt, type Step, StepControl, Stepper } from '../src/index.ts';
import { dot } from './known-optimum.ts';
import { expectRelative } from './support.ts';

function follow(equation: Equation, start: number[], end: number) {
  const control = new StepControl(new Stepper(equation), start, 1e-10, (reason) => new Error(reason));
  const steps: Step[] = [];
  while (control.t < end) {
    steps.push(control.propose(end));
    control.accept(steps.at(-1)!);
  }
  const at = (t: number) =>
    start.map((_, k) =>
      stateAt(
        steps.find(({ to }) => t <= to)!,
        t,
        k,
      ),
    );
  return { steps: steps.length, at };
}

/** `dy[k]/dt = (My)[k] + constant[k] - square·y[k]²`. */
function quadratic(M: number[][], constant: number[], square: number, positive: boolean): Equation {
  return {
    size: M.length,
    positive,
    timeResolution: 0,
    linearise(_, y, { slope, jacobian, noise }) {
      M.forEach((row, k) => {
        slope[k] = dot(row, y) + constant[k] - square * y[k] ** 2;
        noise[k] = 8 * Number.EPSILON * (dot(row.map(Math.abs), y.map(Math.abs)) + square * y[k] ** 2);
        row.forEach((entry, j) => (jacobian[k * M.length + j] = entry - (j === k ? 2 * square * y[k] : 0)));
      });
    },
  };
}

describe('the stepper, on a vector state', () => {
  it('follows a rotation through zero, at any time inside its steps', () => {
    const { at } = follow(
      quadratic(
        [
          [0, 1],
          [-1, 0],
        ],
        [0, 0],
        0,
        false,
      ),
      [0, 1],
      20,
    );
    for (let t = 0; t < 20; t += 0.37)
      expect(Math.hypot(at(t)[0] - Math.sin(t), at(t)[1] - Math.cos(t))).toBeLessThan(1e-9);
  });

  it.each([1, 1e4, 1e9])('takes few steps when two components mix at the rate %s', (rate) => {
    const { at, steps } = follow(
      quadratic(
        [
          [-rate - 1, rate],
          [rate, -rate - 1],
        ],
        [0, 0],
        0,
        true,
      ),
      [3, 1],
      5,
    );
    for (const t of [0.1 / rate, 2 / rate, 0.3, 5]) {
      const fast = Math.exp(-2 * rate * t);
      const tolerance = 1e-9 + rate * t * Number.EPSILON;
      [2 + fast, 2 - fast].forEach((value, k) => expectRelative(at(t)[k], Math.exp(-t) * value, tolerance));
    }
    expect(steps).toBeLessThan(100);
  });

  it('follows coupled Riccati equations from zero, which are tanh t when they are alike', () => {
    const { at } = follow(
      quadratic(
        [
          [-1e5, 1e5, 0],
          [0, -2, 2],
          [30, 0, -30],
        ],
        [1, 1, 1],
        1,
        true,
      ),
      [0, 0, 0],
      10,
    );
    for (const t of [1e-3, 0.4, 1.7, 10]) for (const G of at(t)) expectRelative(G, Math.tanh(t), 1e-9);
  });

  it('settles on their root over a long horizon, whatever their sizes', () => {
    // The root is (10, 1), and the first row of the Jacobian there sums to 30.
    const { at, steps } = follow(
      quadratic(
        [
          [0, 50],
          [0.01, 0.5],
        ],
        [50, 0.4],
        1,
        true,
      ),
      [5, 50],
      1e9,
    );
    [10, 1].forEach((root, k) => expectRelative(at(1e9)[k], root, 1e-9));
    expect(steps).toBeLessThan(100);
  });

  it('finds a kink in time in any one component', () => {
    const linearise: Equation['linearise'] = (t, _, { slope }) => void Object.assign(slope, [1, Math.abs(t - 0.3)]);
    const { at } = follow({ size: 2, positive: true, timeResolution: 1e-15, linearise }, [1, 1], 1);
    expectRelative(at(1)[1], 1.29, 2e-9);
  });

  it("throws the caller's error at a blow-up", () => {
    expect(() =>
      follow(
        quadratic(
          [
            [0, 0],
            [0, -1],
          ],
          [0, 0],
          -1,
          true,
        ),
        [1, 0.5],
        2,
      ),
    ).toThrow(/abrupt|overflow/);
  });
});
