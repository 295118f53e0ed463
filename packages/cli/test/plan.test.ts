import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { conelq, ROOT, scratchFile, scratchFolder } from '../../../test/support/command.ts';
import { hasOutsideData, outsideData } from '../../../test/support/outside-data.ts';

const PRICES = 'examples/prices.csv';
const TERMS = ['--wealth', '100_000', '--target', '140_000', '--years', '5'];
const plan = (...flags: string[]) => conelq('plan', PRICES, ...TERMS, ...flags);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

describe('conelq plan', () => {
  it('states its defaults, the holdings, the outcomes and what they rest on', () => {
    const { status, stdout } = plan();
    expect(status).toBe(0);
    for (const line of [
      /^Hold today\n {2}Stocks +[\d,]+ +[\d.]+%$/m,
      /^ {2}Cash +[\d,]+ +[\d.]+%$/m,
      /^ {2}1 case in 20 ends below +[\d,]+ .*\n {2}1 case in 20 ends above +[\d,]+/m,
      /Chance of missing the target +[\d.]+%/,
      /Chance of losing money +[\d.]+%[^]*To lose money is to end below the 100,000 put in/,
      /long-only.*\n {2}no borrowing +--max-leverage 1\n {2}a risk-free rate of 0% a year/,
      /rest on estimates from 25 years of history/,
    ]) {
      expect(stdout).toMatch(line);
    }
  });

  it('saves a problem that solves to the same plan, and a solution for policy', () => {
    const [problem, solution] = ['problem.yaml', 'plan.json'].map((name) => join(scratchFolder(), name));
    const flags = ['--rate', '3%', '--contribution', '1_200', '--max-share', '40%'];
    const { settings, estimate, stress, warnings, ...result } = plan(
      ...flags,
      '--save-problem',
      problem,
      '--out',
      solution,
      '--json',
    ).json;
    expect(settings).toEqual({
      ...{ wealth: 100_000, target: 140_000, years: 5, rate: 0.03, contribution: 1_200 },
      ...{ maxLeverage: 1, allowShort: false, maxShare: 0.4 },
    });
    expect([estimate.observations, warnings]).toEqual([300, expect.any(Array)]);
    // With no premium, any plan averages what cash gives.
    const { mean, standardErrors } = stress[1].terminalWealth;
    expect(Math.abs(mean - result.riskFreeWealth)).toBeLessThan(4 * standardErrors.mean);
    expect(conelq('solve', problem, '--json').json).toEqual(result);
    expect(conelq('policy', solution, '--time', '0', '--wealth', '100_000', '--json').json.holdings).toEqual(
      result.holdings,
    );
  });

  it('tells a saver who starts from nothing how to split the first payment', () => {
    const { stdout } = plan('--wealth', '0', '--contribution', '24_000');
    expect(stdout).toMatch(/Hold once the first 2,000 is paid in\n[^]*Emerging +[1-9]/);
  });

  it('lifts the cap with --allow-short, and says what that means', () => {
    const problem = join(scratchFolder(), 'problem.json');
    const { stdout } = plan('--allow-short', '--save-problem', problem);
    expect(stdout).toMatch(/Cash \(borrowed\)[^]*borrows ever more after losses[^]*borrowing without limit/);
    expect(JSON.parse(readFileSync(problem, 'utf8')).constraints).toEqual({ longOnly: false });
  });

  it('keeps odd names as text in the terminal, the CSV and the problem file', () => {
    const names = ['=cmd()', 'a, "b"', 'null', '123', '__proto__'];
    const header = ['Date', ...names.map((name) => `"${name.replaceAll('"', '""')}"`)].join();
    const prices = scratchFile(
      '\u001b[31m\n.csv',
      readFileSync(join(ROOT, PRICES), 'utf8').replace(/^Date.*/m, header),
    );
    const [csv, problem] = ['held.csv', 'problem.yaml'].map((name) => join(dirname(prices), name));
    const flags = ['--max-leverage', 'none', '--csv', csv, '--save-problem', problem, '--out', `${prices}.json`];
    const { stdout, stderr } = conelq('plan', prices, ...TERMS, ...flags);
    names.forEach((name) => expect(stdout).toContain(`\n  ${name} `));
    expect(stdout + stderr).not.toContain('\u001b');
    expect(readFileSync(csv, 'utf8')).toMatch(
      /\r\n'=cmd\(\),[^]*\r\n"a, ""b""",[^]*\r\n__proto__,[\d.]+,[^]*\r\ncash,/,
    );
    expect(conelq('solve', problem, '--json').json.assets).toEqual(names);
  });

  it('tells an unreachable target the highest one and remedies that work, and writes nothing', () => {
    const folder = scratchFolder();
    const { status, json } = plan('--target', '300_000', '--json', '--out', join(folder, 'plan.json'));
    const drift = Math.max(...conelq('estimate', PRICES, '--json').json.drift);
    const highest = 100_000 * Math.exp(5 * drift);
    const paid = Math.round(((300_000 - highest) * drift) / Math.expm1(5 * drift));
    expect([status, readdirSync(folder)]).toEqual([3, []]);
    expect(json.error.highestTarget).toBeCloseTo(highest, 3);
    expect(json.error.message).toContain(`--years ${Math.ceil(Math.log(3) / drift)} or more`);
    expect(json.error.message).toContain(`more than ${paid.toLocaleString('en-US')} a year`);
  });

  it('says which command takes a file of the other kind', () => {
    expect(conelq('plan', 'examples/three-assets.yaml', ...TERMS).stderr).toContain('is not a price file');
    expect(conelq('frontier', PRICES).stderr).toContain('A price file goes to conelq plan');
  });

  it('doubts a rate without its percent sign', () => {
    expect(plan('--rate', '3')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--rate must be.*3% is 0.03/),
    });
    expect(plan('--rate', '0.5')).toMatchObject({
      stdout: expect.stringContaining('which meets the target of 140,000'),
      stderr: expect.stringContaining('If you meant 0.5%'),
    });
  });
});

describe.skipIf(!hasOutsideData)('conelq plan on published files', () => {
  it.each([
    ['48_Industry_Portfolios.CSV', 48],
    ['pypfopt_stock_prices.csv', 20],
  ])('takes %s as it is', (name, assets) => {
    const { holdings, cash, terminalWealth } = conelq('plan', outsideData('market', name), ...TERMS, '--json').json;
    const amounts: number[] = [...Object.values<number>(holdings), cash];
    expect(amounts).toHaveLength(assets + 1);
    expect(Math.min(...amounts)).toBeGreaterThan(-1e-6);
    expect(sum(amounts)).toBeCloseTo(100_000, 6);
    expect(terminalWealth).toMatchObject({ mean: 140_000, probabilityBelowZero: 0 });
  });
});
