import { parseProblem } from '@conelq/api';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { ProblemText } from '../src/model/document.ts';
import { EXAMPLES } from '../src/model/examples.ts';
import { withFiles } from '../src/model/price-files.ts';
import { slidersFor, switchesFor } from '../src/model/sliders.ts';

const [FINITE, STATIONARY, INDUSTRIES, SAVINGS, FROM_HISTORY, GOAL] = EXAMPLES;
const file = (name, content = '') => new File([content], name);
const labels = (controls) => controls.map(({ label }) => label);
const readFile = async () => new Uint8Array(await FROM_HISTORY.files[0].arrayBuffer());

it('has an example of every family', async () => {
  const problems = await Promise.all(EXAMPLES.map(({ problem }) => parseProblem(problem.text, { readFile })));
  expect([...new Set(problems.map(({ family }) => family))].sort()).toEqual(
    'capped cone events-finite events-plan events-stationary finite goal stationary'.split(' '),
  );
});

describe('a problem text', () => {
  it('changes one number and nothing else', () => {
    const changed = FINITE.problem.with(['constraints', 'upper'], 1e-7);
    expect(changed.text).toBe(FINITE.problem.text.replace('upper: 0.5', 'upper: 1e-7'));
    expect(parse(changed.text).constraints.upper).toBe(1e-7);
  });

  it('adds and removes keys, and keeps comments', () => {
    const added = new ProblemText('# mine\nkind: portfolio\n').with(['constraints', 'maxLeverage'], 1);
    expect(added.text).toBe('# mine\nkind: portfolio\nconstraints:\n  maxLeverage: 1\n');
    expect(parse(added.with(['constraints', 'maxLeverage'], undefined).text).constraints).toEqual({});
  });

  it.each([
    ['dynamics.D[1]', '    - [-8.78, 13.24, -5.44]'],
    ['constraints.upper', '  upper: 0.5'],
    ['cost.qT', 'cost:'],
    ['x0', undefined],
  ])('finds the line of %s', (field, line) => {
    expect(FINITE.problem.text.split('\n')[FINITE.problem.lineOf(field)! - 1]).toBe(line);
  });

  it('finds the line of a syntax error', () => {
    expect(new ProblemText('kind: lq\nhorizon: 1\nhorizon: 2\n').lineOf()).toBe(3);
  });
});

describe('the controls', () => {
  it('suit the problem', () => {
    expect(labels(slidersFor(FINITE.problem))).toEqual(['Lower bound', 'Upper bound', 'Horizon']);
    expect(labels(slidersFor(STATIONARY.problem))).toEqual(['Lower bound', 'Upper bound']);
    expect(labels(slidersFor(SAVINGS.problem))).toEqual(['Wealth', 'Target', 'Horizon', 'Risk-free rate', 'Leverage']);
    expect(labels(switchesFor(SAVINGS.problem))).toEqual(['No short sales', 'Cap leverage']);
    expect(labels(switchesFor(INDUSTRIES.problem))).toEqual(['Cap leverage']);
    expect(labels(slidersFor(GOAL.problem))).toEqual(['Wealth', 'Goal', 'Horizon', 'Risk-free rate']);
    expect(switchesFor(GOAL.problem)).toEqual([]);
  });

  it.each(['', '7', '[', '- 1', 'constraints: 3', 'horizon: .inf', 'kind: portfolio\nconstraints: [{}]'])(
    'are absent for %j',
    (text) => {
      const problem = new ProblemText(text);
      expect([...slidersFor(problem), ...switchesFor(problem)]).toEqual([]);
    },
  );

  it.each([1e-9, 0.37, 12, 190_000, 3e14, 0, -5])('have a range that holds %d', (value) => {
    const text = JSON.stringify({ wealth: value, target: value, x0: value, market: { rate: value } });
    const sliders = slidersFor(new ProblemText(text));
    expect(sliders).toHaveLength(4);
    for (const { min, max, step } of sliders) {
      expect(min <= value && value <= max).toBe(true);
      expect(Math.abs((max - min) / step - 90)).toBeLessThanOrEqual(40);
    }
  });

  it('stop short of a horizon or a leverage of zero', () => {
    const least = Object.fromEntries(slidersFor(SAVINGS.problem).map(({ label, min }) => [label, min]));
    expect(least).toMatchObject({ Horizon: 0.5, Leverage: 0.05 });
  });
});

describe('chosen files', () => {
  it('start a plan, whatever their names', async () => {
    const names = ['a: [b] #c.csv', '2024', '<script>.csv'];
    const { problem } = await withFiles(
      FINITE,
      names.map((name) => file(name)),
    );
    expect(parse(problem.text)).toMatchObject({ kind: 'portfolio', market: { history: { files: names } } });
  });

  it("keep a plan's terms, and drop the last file's reading options", async () => {
    const problem = FROM_HISTORY.problem.with(['wealth'], 5).with(['market', 'history', 'dateOrder'], 'dmy');
    const next = parse((await withFiles({ ...FROM_HISTORY, problem }, [file('mine.csv')])).problem.text);
    expect([next.wealth, next.market.history]).toEqual([5, { files: ['mine.csv'] }]);
  });

  it('open a problem, which then gets the price files that it names one by one', async () => {
    const text = 'market: { history: [data/a.csv, b.csv] }';
    let source = await withFiles(FINITE, [file('mine.yaml', text)]);
    for (const name of ['a.csv', 'b.csv']) source = await withFiles(source, [file(name)]);
    expect([source.problem.text, source.files.map(({ name }) => name)]).toEqual([text, ['a.csv', 'b.csv']]);
  });
});
