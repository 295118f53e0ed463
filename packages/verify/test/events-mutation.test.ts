// Mutants that only an answer with events can have, beside those of mutation.test.ts. Every one must be refuted.
import { buildProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { verifierOf } from '../src/families/index.ts';
import { runSteps } from '../src/run/run.ts';
import { familyFile, HALF_SOLVABLE, REGIME_PLAN, replaced, workOn } from './events-support.ts';

/** 1% up, or for a figure that is next to zero, up by an amount that shows. */
const nudged = (value: number) => (Math.abs(value) > 1e-4 ? 1.01 * value : 0.01);

const isRefuted = async (steps: any[]) => (await runSteps(steps, {})).some(({ status }) => status === 'failed');

function answerTo(file: any, at?: number[]): any {
  const problem = buildProblem(file);
  return (verifierOf(problem).solve as any)(problem, at && { at });
}

const ANSWERS: Record<string, () => any> = {
  'events-finite': () => answerTo({ ...familyFile('discrete-markov'), x0: -3 }, [3]),
  'events-stationary': () => answerTo({ ...familyFile('regimes-jumps-stationary'), x0: 2 }),
  'events-stationary, with a branch missing': () => answerTo(HALF_SOLVABLE),
  'events-plan': () => answerTo(REGIME_PLAN, [2]),
};

/** For each method, a version that is wrong in one regime, on one side of zero, and there only for some sizes. */
const WRONG_METHODS: Record<string, (own: any, answer: any) => unknown> = {
  control: (own, answer) => (t: number, x: number, regime?: string) =>
    isHit(answer, x, regime) ? own(t, x, regime).map((u: number) => u + 0.01 * Math.abs(x)) : own(t, x, regime),
  costToGo: (own, answer) => (t: number, x: number, regime?: string) =>
    (isHit(answer, x, regime) ? 1.01 : 1) * own(t, x, regime),
  holdingsAt: (own, answer) => (t: number, x: number, regime?: string) => ({
    ...own(t, x, regime),
    ...(isHit(answer, x, regime) && { Gold: 1 }),
  }),
  gainAt: (own) => (t: number, side: string, regime?: string) =>
    own(t, side, regime).map(t === 3 && regime === 'bear' ? nudged : Number),
  safeWealth: (own) => (t: number) => (t === 3 ? 1.01 : 1) * own(t),
  stateAt: (own) => (t: number, x: number) => ({
    ...own(t, x),
    ...(t > 0 && x < 0 && { mean: nudged(own(t, x).mean) }),
  }),
  wealthAt: (own) => (t: number) => replaced(own(t), t === 2 ? { std: nudged(own(t).std) } : {}),
  F: () => () => ({ positive: 1, negative: 1 }),
  at: (own) => (t: number) =>
    t === 3 ? { ...own(t), negative: { ...own(t).negative, G: nudged(own(t).negative.G) } } : own(t),
};

function isHit({ regimes }: any, x: number, regime?: string): boolean {
  return regime === Object.keys(regimes)[1] && x > 5e3 && x < 5e5;
}

describe.each(Object.keys(ANSWERS))('mutants of %s', (family) => {
  test('a method that is wrong in one regime or on one side is refuted', async () => {
    const answer = ANSWERS[family]();
    const methods = Object.getOwnPropertyNames(answer).filter(
      (key) => typeof answer[key] === 'function' && key !== 'prospectWith',
    );
    const survivors = [];
    for (const key of methods) {
      const { steps } = workOn(answer.problem, replaced(answer, { [key]: WRONG_METHODS[key](answer[key], answer) }));
      const claim = key === 'at' ? 'regimes' : key;
      const own = steps.filter(({ claims, name }) => claims?.includes(claim) && !name.includes('simulation'));
      if (!(await isRefuted(own))) survivors.push(key);
    }
    expect(methods.length).toBeGreaterThan(3);
    expect(survivors).toEqual([]);
  });
});

test("a plan's tails are refuted even where all its figures agree with each other", async () => {
  const [answer, bolder] = [answerTo(REGIME_PLAN), answerTo({ ...REGIME_PLAN, target: 156 })];
  const wealthAt = (t: number) =>
    replaced(bolder.wealthAt(t), { mean: answer.wealthAt(t).mean, std: answer.wealthAt(t).std });
  const terminalWealth = { ...bolder.terminalWealth, mean: 150, std: answer.terminalWealth.std };
  const { tails, outlook } = bolder;
  const { steps } = workOn(answer.problem, replaced(answer, { wealthAt, terminalWealth, tails, outlook }));
  for (const name of [
    'Policy: the tails of wealth, by simulation',
    'Figure: terminalWealth',
    'Figure: tails',
    'Figure: outlook',
  ]) {
    expect(await isRefuted(steps.filter((step) => step.name === name)), name).toBe(true);
  }
});

test.each(['quantile', 'probabilityBelow', 'expectedShortfall'])(
  "a plan's %s of wealth that is 5 in 100 off is refuted",
  async (key) => {
    const answer = answerTo(REGIME_PLAN);
    const wealthAt = (t: number) => {
      const law = answer.wealthAt(t);
      return replaced(law, { [key]: (given: number) => 0.95 * law[key](given) });
    };
    const { steps } = workOn(answer.problem, replaced(answer, { wealthAt }));
    expect(await isRefuted(steps.filter(({ name }) => name.includes('the tails of wealth')))).toBe(true);
  },
);

test('a constraint that binds in one regime cannot be left out', async () => {
  const answer = answerTo(familyFile('discrete-markov'));
  const positive = answer.binding.positive.filter(({ regime }: any) => regime !== 'down');
  const { steps } = workOn(answer.problem, replaced(answer, { binding: { positive } }));
  expect(await isRefuted(steps.filter(({ name }) => name === 'Figure: binding'))).toBe(true);
});
