import { describe, expect, it } from 'vitest';
import { CASE_NAMES, caseExpected, caseFile } from '../../../test/support/cases.ts';
import { FAMILY_NAMES, familyExpected, familyFile } from '../../../test/support/family.ts';
import { expectGain, expectRelative, problemOf, solveLq } from './support.ts';

function expectBranches(actual: any, expected: any) {
  for (const name of ['positive', 'negative']) {
    const { G, K, exists, ...others } = expected[name];
    expect(actual[name].exists).toBe(exists);
    if (G !== undefined) expectRelative(actual[name].G, G, 1e-8);
    if (K !== undefined) expectGain(actual[name].K, K, 1e-7, 1);
    for (const key of Object.keys(others)) expectRelative(actual[name][key], others[key], 1e-7);
  }
}

describe('the reference cases', () => {
  it.each(CASE_NAMES.filter((name) => caseFile(name).kind === 'lq'))('%s', async (name) => {
    const expected = caseExpected(name);
    const at = expected.samples?.map(({ t }: any) => t);
    const solution: any = solveLq(await problemOf(caseFile(name)), { at });
    expectBranches(solution, expected);
    expected.samples?.forEach((sample: any, i: number) => expectBranches(solution.samples[i], sample));
    if ('value' in expected) expectRelative(solution.value, expected.value, 1e-8);
  });
});

describe('the reference cases of the family', () => {
  it.each(FAMILY_NAMES.filter((name) => familyFile(name).kind === 'lq'))('%s', async (name) => {
    const { regimes = {}, ...start } = familyExpected(name);
    const solution = JSON.parse(JSON.stringify(solveLq(await problemOf(familyFile(name)))));
    expectBranches(solution, start);
    expect(Object.keys(solution.regimes ?? {})).toEqual(Object.keys(regimes));
    for (const regime of Object.keys(regimes)) expectBranches(solution.regimes[regime], regimes[regime]);
  });
});
