import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { conelq, scratchFolder } from '../../../test/support/command.ts';
import { mismatches } from '../../../test/support/compare.ts';
import { familyExpected, familyFile, familyPath } from '../../../test/support/family.ts';

describe('the command, with regimes, jumps or discrete time', () => {
  it.each([
    ['regimes', familyPath('regimes'), ['--state', '-2', '--regime', 'calm']],
    ['sepp', 'examples/sepp.yaml', ['--wealth', '100', '--regime', 'stress']],
  ])("saves %s, and reads another regime's policy from the file", (name, path, point) => {
    const saved = join(scratchFolder(), 'solution.json');
    const { json } = conelq('solve', path, '--json', '--out', saved);
    expect(mismatches(json, familyExpected(name), familyFile(name))).toEqual([]);
    const { control, holdings } = conelq('policy', saved, '--time', '0', ...point, '--json').json;
    const { negative, holdings: expected } = json.regimes[point[3]];
    expect(control ?? holdings).toEqual(expected ?? negative.K.map((gain: number) => 2 * gain));
  });

  it('exits with 3 and the reason when no control stabilises', () => {
    const { status, json, stderr } = conelq('solve', familyPath('discrete-no-stationary-solution'), '--json');
    expect([status, json.positive.exists]).toEqual([3, false]);
    expect(stderr).toMatch(/grows by a factor of at least [\d.]+ a step/);
  });

  it("plans on a history's rows, with an outlook and with its tails labelled", () => {
    const { json } = conelq('solve', 'examples/history-rows.yaml', '--json');
    expect(json).toMatchObject({ time: 'discrete', tails: { method: 'simulated' }, outlook: { rebalance: 120 } });
    expect(json.outlook.terminalWealth.p05).toBeLessThan(json.terminalWealth.p05);
  });
});
