// Each claim of an answer with events is altered in turn, and every one of these mutants must be refuted.
import { buildProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { verifierOf } from '../src/families/index.ts';
import { figureSteps } from '../src/figures/steps.ts';
import { runSteps } from '../src/run/run.ts';
import { familyFile, HALF_SOLVABLE, REGIME_PLAN, replaced, workOn } from './events-support.ts';

/** Keys that hold advice in words. */
const PROSE = /(Note|warnings?)$/;

/** 1% up, or for a figure that is next to zero, up by an amount that shows. */
const nudged = (value: number) => (Math.abs(value) > 1e-4 ? 1.01 * value : 0.01);

/** Every value that differs from `value` in one leaf, or lacks one of its binding constraints. */
function* mutants(value: any, path: string): Generator<[path: string, mutant: unknown]> {
  if (PROSE.test(path)) return;
  if (typeof value === 'number') yield [path, nudged(value)];
  else if (typeof value === 'boolean') yield [path, !value];
  else if (typeof value === 'string') yield [path, `${value}?`];
  else if (Array.isArray(value)) {
    if (/binding(\.\w+tive)?$/.test(path) && value.length > 0) yield [`${path} without its first`, value.slice(1)];
    for (const [i, entry] of value.entries()) {
      const isInterval = /intervals\[\d+\]$/.test(path);
      const changed = isInterval ? [[`${path}[${i}]`, entry + (i ? -1 : 1)] as const] : mutants(entry, `${path}[${i}]`);
      for (const [inner, mutant] of changed) yield [inner, value.with(i, mutant)];
    }
  } else {
    for (const [key, entry] of Object.entries(value ?? {})) {
      // A sample's time says which figures follow, and is no claim.
      if (key === 't') continue;
      for (const [inner, mutant] of mutants(entry, `${path}.${key}`)) yield [inner, { ...value, [key]: mutant }];
    }
  }
}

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
  test('no altered figure survives', async () => {
    const answer = ANSWERS[family]();
    const [{ figures }, result] = [workOn(answer.problem, answer), JSON.parse(JSON.stringify(answer))];
    expect(
      (await runSteps(figureSteps('Figure', result, figures), {})).filter(({ status }) => status !== 'passed'),
    ).toEqual([]);
    const [survivors, tried] = [new Array<string>(), new Array<string>()];
    for (const key of Object.keys(result)) {
      for (const [path, mutant] of mutants(result[key], key)) {
        tried.push(path);
        if (!(await isRefuted(figureSteps('Figure', { [key]: mutant }, figures)))) survivors.push(path);
      }
    }
    expect(tried.length).toBeGreaterThan(40);
    expect(survivors).toEqual([]);
  });

  test('no altered method survives', async () => {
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
