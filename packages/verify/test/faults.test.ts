import { buildProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { verify } from '../src/index.ts';
import { settled } from '../src/run/options.ts';
import { solutionWork } from '../src/families/index.ts';
import { caseProblem, checkOf, mapped, misread, named, solved } from './support.ts';

const finite = caseProblem('example1-finite');
const stationary = caseProblem('example1-stationary');
const uncapped = caseProblem('three-assets');
const capped = caseProblem('capped-no-borrowing');
const cashOnly = uncapped.withTarget(100_000);
const plans = new Map([uncapped, capped, cashOnly].map((problem) => [problem, solved(problem)]));

const times = (K: number[], factor: number) => K.map((entry) => entry * factor);
const free = (problem: any) => misread(problem, (file) => delete file.constraints);
const withLaw = (problem: any, law: (right: any) => object) => ({ at: solved(problem).at, ...law(solved(problem)) });

function withPositive(problem: any, change: (right: any) => object) {
  const { positive, negative } = solved(problem);
  return { positive: { ...positive, ...change(positive) }, negative };
}

function withPlan(problem: any, change: (right: any) => object) {
  const right = plans.get(problem);
  const { lambda, terminalWealth, expectedPenalty, control, at } = right;
  return { lambda, terminalWealth, expectedPenalty, control, at, ...change(right) };
}

const withWealth = (problem: any, figures: object) =>
  withPlan(problem, ({ terminalWealth }) => ({ terminalWealth: { ...terminalWealth, ...figures } }));

/** Each fault: its name, a problem, a solver that has it, and the checks that must catch it. */
const FAULTS: [string, any, (problem: any) => any, string[]][] = [
  [
    'G off by 1e-4',
    finite,
    (p) => mapped(solved(p), ({ G }) => ({ G: G * 1.0001 })),
    ['HJB: residual', 'Optimality: the policy costs V', 'Lemma: without constraints, the classical Riccati solution'],
  ],
  [
    'G off by 10%',
    finite,
    (p) => mapped(solved(p), ({ G }) => ({ G: G * 1.1 })),
    ['Finite differences: the HJB grid converges to V', 'Simulation: the policy costs V'],
  ],
  [
    'swapped branches',
    finite,
    (p) => {
      const { at } = solved(p);
      return { at: (t: number) => ({ positive: at(t).negative, negative: at(t).positive }) };
    },
    [
      'Separation: u = |x|·K solves P(x)',
      'HJB: residual',
      'KKT: signs of the multipliers',
      'Finite differences: the HJB grid converges to V',
    ],
  ],
  [
    'a transposed D',
    finite,
    (p) =>
      misread(
        p,
        ({ dynamics }) =>
          (dynamics.D = dynamics.D.map((row: any, i: number) => row.map((_: any, j: number) => dynamics.D[j][i]))),
      ),
    ['HJB: residual', 'KKT: stationarity'],
  ],
  [
    'a flipped sign of S',
    finite,
    (p) => misread(p, ({ cost }) => (cost.S = times(cost.S, -1))),
    ['HJB: residual', 'KKT: stationarity'],
  ],
  [
    'a clipped unconstrained gain',
    finite,
    (p) => {
      const { at } = free(p);
      return mapped(solved(p), (_, t, side) => ({
        K: at(t)[side].K.map((k: number) => Math.min(0.5, Math.max(-0.2, k))),
      }));
    },
    ['KKT: stationarity', 'Optimality: no perturbation costs less'],
  ],
  [
    'a dropped constraint',
    finite,
    (p) => misread(p, ({ constraints }) => delete constraints.lower),
    ['KKT: feasibility'],
  ],
  [
    'a gain that stops short of its bound, as an interior-point method leaves it',
    finite,
    (p) => misread(p, ({ constraints }) => (constraints.lower += 1e-5)),
    ['KKT: complementary slackness'],
  ],
  [
    'an ignored terminal cost',
    buildProblem({ ...finite.toJSON(), cost: { ...finite.toJSON().cost, qT: 1 } }),
    (p) => misread(p, ({ cost }) => delete cost.qT),
    ['HJB: terminal condition'],
  ],
  [
    'a pulse that is stepped over',
    buildProblem({
      ...finite.toJSON(),
      cost: { ...finite.toJSON().cost, q: { times: [0, 0.05, 0.05001], values: [10, 20, 10] } },
    }),
    () => solved(finite),
    ['HJB: residual', 'Optimality: the policy costs V'],
  ],
  [
    'u = x·K in place of |x|·K',
    finite,
    (p) => withLaw(p, ({ control }) => ({ control: (t: number, x: number) => times(control(t, x), Math.sign(x)) })),
    ['Separation: u = |x|·K solves P(x)'],
  ],
  [
    'a value with a kink at zero',
    finite,
    (p) => withLaw(p, ({ costToGo }) => ({ costToGo: (t: number, x: number) => costToGo(t, x) + 1e-3 * Math.abs(x) })),
    ['HJB: viscosity inequalities at x = 0'],
  ],
  [
    'a control that is not zero at x = 0',
    finite,
    (p) => withLaw(p, ({ control }) => ({ control: (t: number, x: number) => control(t, x || 1) })),
    ['HJB: viscosity inequalities at x = 0', 'Separation: u = |x|·K solves P(x)'],
  ],
  [
    'a constraint that lowers the cost',
    finite,
    (p) => mapped(free(p), ({ G }) => ({ G: G * 0.999 })),
    ['Lemma: constraints never lower G'],
  ],
  [
    'a cost that depends on the horizon',
    finite,
    (p) => misread(p, (file) => (file.cost.q += 1e-3 * (file.horizon - 0.1))),
    ['Lemma: time homogeneity'],
  ],
  [
    'the squared mean for E[x²]',
    finite,
    (p) =>
      withLaw(p, ({ stateAt }) => ({ stateAt: (t: number, x: number) => ({ secondMoment: stateAt(t, x).mean ** 2 }) })),
    ['Stability: E[x²] grows at N(K)'],
  ],
  ['a NaN', finite, (p) => mapped(solved(p), () => ({ G: NaN })), ['HJB: residual', 'Lemma: G ≥ 0']],
  [
    'a stationary G off by 1e-4',
    stationary,
    (p) => (p.horizon === 'infinite' ? withPositive(p, ({ G }) => ({ G: G * 1.0001 })) : solved(p)),
    ['HJB: residual', 'Stability: G*·N = -c', 'Lemma: G(0; T) rises with T to G*', 'Certificate: positive branch'],
  ],
  // With these data, φ(G) = 1 + 2G - G², whose roots are 1 ± √2.
  [
    'the negative root',
    buildProblem({ kind: 'lq', horizon: 'infinite', dynamics: { A: 1, B: [1] }, cost: { R: 1, q: 1 } }),
    () => ({
      positive: { G: 1 - Math.SQRT2, K: [Math.SQRT2 - 1] },
      negative: { G: 1 - Math.SQRT2, K: [1 - Math.SQRT2] },
    }),
    ['Lemma: G ≥ 0', 'Stability: N(K*) < 0', 'Certificate: positive branch', 'Certificate: negative branch'],
  ],
  [
    'a solution said not to exist',
    stationary,
    (p) => ({ ...solved(p), negative: { exists: false } }),
    ['Stability: a solution exists exactly where a gain stabilises', 'Certificate: negative branch'],
  ],
  [
    'a solution where there is none',
    caseProblem('one-branch-only'),
    () => solved(stationary),
    ['Stability: a solution exists exactly where a gain stabilises', 'Certificate: positive branch'],
  ],
  [
    'a halved growth rate',
    stationary,
    (p) => withPositive(p, ({ growthRate }) => ({ growthRate: growthRate / 2 })),
    ['Stability: E[x²] decays at N(K*)'],
  ],
  [
    'a wrong λ',
    uncapped,
    (p) => {
      const { lambda, control } = solved(p.withTarget(195_000));
      return withPlan(p, () => ({ lambda, control }));
    },
    ['Portfolio: the mean is the target', 'Simulation: the mean is the target'],
  ],
  [
    'G without its discount',
    uncapped,
    (p) => withPlan(p, (right) => mapped(right, ({ G }, t) => ({ G: G * Math.exp(0.06 * (10 - t)) }))),
    ['Portfolio: 0 < Gρ² ≤ 1'],
  ],
  [
    'holdings in proportion to wealth',
    uncapped,
    (p) =>
      withPlan(p, ({ control }) => ({ control: (t: number, x: number) => times(control(t, p.wealth), x / p.wealth) })),
    ['Portfolio: the holdings are |z|·K'],
  ],
  [
    'a deviation off by 1e-4',
    uncapped,
    (p) => withWealth(p, { std: plans.get(p).terminalWealth.std * 1.0001 }),
    ['Portfolio: the frontier identity', 'Portfolio: the law of terminal wealth'],
  ],
  [
    'the mean for the median',
    uncapped,
    (p) => withWealth(p, { median: p.target }),
    ['Portfolio: the law of terminal wealth', 'Simulation: the spread of terminal wealth'],
  ],
  [
    'risk taken where cash would do',
    cashOnly,
    (p) => withPlan(p, () => ({ control: plans.get(uncapped).control })),
    ['Portfolio: cash alone meets the target'],
  ],
  ['an ignored cap', capped, () => plans.get(uncapped), ['Capped plan: the holdings are allowed everywhere']],
  [
    'the uncapped policy, clipped to the cap',
    capped,
    (p) =>
      withPlan(p, () => ({
        control(t: number, x: number) {
          const u = plans.get(uncapped).control(t, x);
          return times(u, Math.min(1, x / (u[0] + u[1] + u[2] || 1)));
        },
      })),
    ['Simulation: the mean is the target'],
  ],
  [
    'a capped plan that misses its target',
    capped,
    (p) => withWealth(p, { mean: 189_000 }),
    ['Capped plan: the stated mean is the target'],
  ],
  [
    'a cap that lowers the risk',
    capped,
    (p) => withWealth(p, { std: 40_000 }),
    ['Capped plan: no less variance than without the cap', 'Simulation: the spread of terminal wealth'],
  ],
  [
    'more risk than a constant mix',
    capped,
    (p) => withWealth(p, { std: 71_100 }),
    ['Capped plan: no more variance than any constant mix'],
  ],
];

/** Runs the named checks alone, which keeps the slow ones out of most tests. */
async function run(problem: any, solver: any, names: string[]) {
  const { steps } = solutionWork(problem, solver(problem), settled({ solver }, []));
  const wanted = steps.filter((step) => names.some((name) => name.startsWith(step.name)));
  const checks = (await Promise.all(wanted.map((step) => step.run()))).flat();
  return names.map((name) => checks.find((check) => check.name === name)!);
}

describe('a planted fault is caught by the checks that should catch it', () => {
  test.each(FAULTS)('%s', async (fault, problem, solver, names) => {
    const checks = await run(problem, solver, names);
    expect(checks.map(({ name, status }) => [name, status])).toEqual(names.map((name) => [name, 'failed']));
    // A check that merely crashed on the spoilt answer would prove nothing about its own measure.
    const crashed = checks.filter(({ detail }) => detail?.includes('could not be evaluated'));
    expect(crashed.length).toBe(fault === 'a NaN' ? names.length : 0);
  });
});

test('a fault in one KKT condition leaves the others passing, and names its constraint', async () => {
  const solution = misread(finite, ({ constraints }) => (constraints.lower = [-0.2, -0.2, null]));
  const verification = await verify(finite, { solution, suites: ['optimality'] });
  expect(checkOf(verification, 'KKT: feasibility')).toMatchObject({
    status: 'failed',
    detail: expect.stringContaining(`${finite.controls[2]} ≥ -0.2|x|`),
  });
  expect(named(verification, 'passed')).toContain('KKT: signs of the multipliers');
});

test('a looser tolerance lets a small error pass', async () => {
  const solution = mapped(solved(caseFile('example1-finite')), ({ G }) => ({ G: G * 1.0001 }));
  expect((await verify(finite, { solution, suites: ['hjb'] })).passed).toBe(false);
  expect((await verify(finite, { solution, suites: ['hjb'], tolerance: 1e-3 })).passed).toBe(true);
});
