import { advise, CHOICES } from '@conelq/api';
import { estimate, readHistory } from '@conelq/api/market';
import { summaryHtml } from '@conelq/api/report';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { EXAMPLE_PRICES } from '../src/plan/example-prices.ts';
import { FILE_OPTIONS, HISTORY_OPTIONS, mentionedIn, readOptions, withLabels } from '../src/plan/reading-options.ts';
import { FIRST_FORM, readForm, readTerm, termAt, TERMS, withoutPercentAdvice } from '../src/plan/terms.ts';
import { planSteps } from '../src/worker/plan.ts';

const prices = { name: 'a.csv', bytes: new Uint8Array(await EXAMPLE_PRICES.arrayBuffer()) };

describe('a typed term', () => {
  it.each([
    ['wealth', ' 1,250,000.50 ', 1_250_000.5],
    ['wealth', '30 000', 30_000],
    ['wealth', '0.125', 0.125],
    ['years', '2.125', 2.125],
    ['rate', '1.1 %', 0.011],
    ['rate', '-0.5', -0.005],
    ['maxWeight', '', undefined],
  ])('%s: %j is %s', (key, text, value) => {
    expect(readTerm(TERMS[key], text)).toEqual({ value });
  });

  it.each([
    ...['', '100.000', '2,5', '1,00,0', '0,125', '-5', '50k', '0x10', '9'.repeat(400)].map((text) => ['wealth', text]),
    ...['2,5', '2,500', '%', '100'].map((text) => ['rate', text]),
    ...['0', '101'].map((text) => ['maxWeight', text]),
  ])('%s: %j is refused', (key, text) => {
    expect(readTerm(TERMS[key], text)).toEqual({ fault: expect.any(String) });
  });

  it('is a withdrawal when it is spent, and is left out when blank', () => {
    const { terms } = readForm({ ...FIRST_FORM, direction: 'out', rate: '' });
    expect(terms).toStrictEqual({ wealth: 30_000, goal: 450_000, contribution: -12_000, years: 20 });
  });

  it('that is a high rate is doubted without advice on the percent sign', async () => {
    const market = estimate(await readHistory([prices]), { drift: 'prior' });
    const plan = advise(market, { wealth: 1, goal: 1, years: 1, rate: 0.3 });
    const doubt = 'Interest is 30% a year. Check that you meant it.';
    expect(plan.warnings.map(withoutPercentAdvice)).toContain(doubt);
    expect(withoutPercentAdvice(summaryHtml(plan).headline)).toContain(doubt);
  });

  it("is found from the library's name for it", () => {
    const fields = ['horizon', 'constraints.maxWeight', 'market.inflation', 'market.drift[0]', 'constructor'];
    expect(fields.map((field) => termAt(field)?.key)).toEqual([
      'years',
      'maxWeight',
      'inflation',
      undefined,
      undefined,
    ]);
  });
});

describe('reading options', () => {
  it("offer the library's choices", () => {
    for (const { key, choices } of [...FILE_OPTIONS, ...HISTORY_OPTIONS])
      expect(choices && Object.keys(choices), key).toEqual(CHOICES[key]);
  });

  it('hold for the file that they were set for', () => {
    const options = readOptions([{ sheet: '' }, { decimal: 'comma', shift: '0' }], { assets: 'A, "B, C"', to: '' });
    expect(options).toEqual({ decimal: ['auto', 'comma'], shift: ['auto', 0], assets: ['A', 'B, C'] });
  });

  it("are found in the library's messages, and called by their labels", async () => {
    const { message } = await readHistory([prices], { from: '2090' }).catch((error) => error);
    expect(mentionedIn(message)).toEqual(['from', 'to']);
    expect(withLabels(message)).toContain('Change “First date” or “Last date”.');
  });
});

it('a caution beside the answer names a field, and no flag', async () => {
  const market = estimate(await readHistory([prices]), { drift: 'prior' });
  const { headline } = summaryHtml(advise(market, { wealth: 1, goal: 2, years: 1, rebalance: 2 }));
  expect(headline).toContain('--max-weight');
  expect(withLabels(headline)).toContain(`set “${TERMS.maxWeight.label}”, under “More”.`);
});

it('reads and estimates the files once, whatever the terms', async () => {
  const read = vi.spyOn(EXAMPLE_PRICES, 'arrayBuffer');
  onTestFinished(() => read.mockRestore());
  async function assetsFor(goal, options = {}) {
    const terms = { wealth: 1, goal, years: 1 };
    const job = { kind: 'plan', files: [EXAMPLE_PRICES], filesVersion: 1, chartWidth: 300, options, terms } as const;
    for await (const { results, next } of planSteps(job)) if (next === 'Planning') return results.reading!.assets;
  }
  expect(await assetsFor(2)).toBe(await assetsFor(3));
  expect(await assetsFor(3, { assets: ['Gold'] })).toEqual(['Gold']);
  expect(read).toHaveBeenCalledOnce();
});
