import { describe, expect, it } from 'vitest';
import { CASE_NAMES, caseExpected, caseFile } from '../../../test/support/cases.ts';
import { expectClose, planOf } from './problems.ts';

const NAMES = CASE_NAMES.filter((name) => caseFile(name).kind === 'portfolio');
const isCapped = (name: string) => name.startsWith('capped-');

describe('the portfolio cases', () => {
  it.each(NAMES.filter((name) => !isCapped(name)))('%s', (name) => {
    const plan = JSON.parse(JSON.stringify(planOf(name)));
    const expected = caseExpected(name);
    const { target } = caseFile(name);
    expectClose(plan.lambda, expected.lambda, 1e-7, target);
    expectClose(plan.expectedPenalty, expected.expectedPenalty, 1e-7);
    for (const [asset, held] of Object.entries<number>(expected.holdings)) {
      expectClose(plan.holdings[asset], held, 1e-7, target);
    }
    for (const [key, value] of Object.entries<number>(expected.terminalWealth)) {
      expectClose(plan.terminalWealth[key], value, 1e-7, key.startsWith('probability') ? 1 : Math.abs(value));
    }
    expect(Object.keys(plan.benchmarks ?? {})).toEqual(Object.keys(expected.benchmarks ?? {}));
    for (const [key, { std }] of Object.entries<any>(expected.benchmarks ?? {})) {
      expectClose(plan.benchmarks[key].std, std, 1e-7);
    }
  });

  it.each(NAMES.filter(isCapped))('%s, ten times closer than it need be', (name) => {
    const plan = planOf(name);
    const { lambda, terminalWealth } = caseExpected(name);
    expectClose(plan.lambda, lambda, 1e-4);
    expectClose(plan.terminalWealth.std, terminalWealth.std, 1e-4);
    // Just before the horizon the mean is the chain's own, and not the target that it was fitted to.
    expectClose(plan.wealthAt(plan.horizon - 1e-9).mean, terminalWealth.mean, 1e-6);
  });
});
