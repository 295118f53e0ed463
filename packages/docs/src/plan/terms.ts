import type { GoalPlanTerms } from '@conelq/api';
import { withoutNoise } from '../components/slider-range.ts';

/** One of the figures that a person types. */
export interface Term {
  readonly key: 'wealth' | 'goal' | 'contribution' | 'years' | 'rate' | 'inflation' | 'maxWeight';
  readonly label: string;
  readonly unit: 'money' | 'years' | 'percent';
  readonly hint?: string;
  /** What a blank field means. Without this, it must be filled in. */
  readonly blank?: string;
}

/** The terms as typed. `contribution` is the amount without its sign. */
export type Form = Record<Term['key'], string> & { direction: 'in' | 'out' };

export const TERMS = {
  wealth: { key: 'wealth', label: 'Wealth today', unit: 'money' },
  goal: {
    key: 'goal',
    label: 'Goal',
    unit: 'money',
    hint: 'What you want to have at the end. 0 means “do not run out”.',
  },
  contribution: { key: 'contribution', label: 'Amount a year', unit: 'money', blank: '0' },
  years: { key: 'years', label: 'Years', unit: 'years' },
  rate: { key: 'rate', label: 'Interest on cash, % a year', unit: 'percent', blank: '0' },
  inflation: {
    key: 'inflation',
    label: 'Inflation, % a year',
    unit: 'percent',
    blank: 'None',
    hint: 'With inflation, every amount is in today’s money.',
  },
  maxWeight: { key: 'maxWeight', label: 'Most in any one asset, % of wealth', unit: 'percent', blank: 'No limit' },
} satisfies { [Key in Term['key']]: Term & { key: Key } };

export const FIRST_FORM: Readonly<Form> = {
  wealth: '30,000',
  goal: '450,000',
  direction: 'in',
  contribution: '12,000',
  years: '20',
  rate: '2',
  inflation: '',
  maxWeight: '',
};

const PLAIN = /^-?(\d+\.?\d*|\.\d+)$/;
const IN_THOUSANDS = /^-?[1-9]\d{0,2}([, _\u00a0\u202f]\d{3})+(\.\d*)?$/;
/** A hundred thousand in much of the world, and a hundred in the rest. */
const TWO_READINGS = /^[1-9]\d{0,2}\.\d{3}$/;

/** The number in a field as the library takes it, nothing if the field may be blank and is, or else what is wrong. */
export function readTerm({ key, unit, blank }: Term, typed: string): { value?: number; fault?: string } {
  const text = unit === 'percent' ? typed.trim().replace(/(?<=\d) ?%$/, '') : typed.trim();
  if (text === '') return blank ? {} : { fault: 'Give a number.' };
  const isMoney = unit === 'money';
  if (isMoney && TWO_READINGS.test(text))
    return { fault: `${text} can be read in two ways. Write ${text.replace('.', '')}, or at most two decimals.` };
  if (!PLAIN.test(text) && !(isMoney && IN_THOUSANDS.test(text)))
    return { fault: `Write a number, such as ${isMoney ? '25,000 or 25000.50' : '2.5'}.` };
  const value = Number(text.replace(/[^\d.-]/g, ''));
  if (!Number.isFinite(value)) return { fault: 'This number is too large.' };
  if (isMoney && value < 0) return { fault: 'Give an amount of zero or more.' };
  if (unit !== 'percent') return { value };
  // The library would word these refusals for shares, as in "3% is 0.03", which is wrong advice in this field.
  if (key === 'maxWeight' && (value <= 0 || value > 100))
    return { fault: 'Give a percentage above 0, and at most 100.' };
  if (key !== 'maxWeight' && Math.abs(value) >= 100) return { fault: 'Give a percentage between -100 and 100.' };
  return { value: withoutNoise(value / 100) };
}

/** What is wrong with each field, and the terms if nothing is. */
export function readForm(form: Readonly<Form>): {
  terms?: GoalPlanTerms;
  faults: Partial<Record<Term['key'], string>>;
} {
  const read = Object.values(TERMS).map((term) => ({ key: term.key, ...readTerm(term, form[term.key]) }));
  const faults = Object.fromEntries(read.flatMap(({ key, fault }) => (fault ? [[key, fault]] : [])));
  if (Object.keys(faults).length > 0) return { faults };
  const given = Object.fromEntries(read.flatMap(({ key, value }) => (value === undefined ? [] : [[key, value]])));
  if (form.direction === 'out' && given.contribution) given.contribution *= -1;
  return { terms: { ...given, wealth: given.wealth, goal: given.goal, years: given.years }, faults };
}

/** The command's doubt about a rate, whose remedy does not fit a field that is already in percent. */
const PERCENT_SLIP =
  /(?:<span>)?--(rate|inflation)(?:<\/span>)? is (\S+%)\. If you meant \S+%, write the percent sign\./g;

export const withoutPercentAdvice = (message: string): string =>
  message.replace(
    PERCENT_SLIP,
    (_, key, size) => `${key === 'rate' ? 'Interest' : 'Inflation'} is ${size} a year. Check that you meant it.`,
  );

/** The problem file's names for the terms that go by another there. */
const ALIASES: Readonly<Record<string, string | undefined>> = { horizon: 'years', rebalance: 'years', target: 'goal' };

/** The term that a field of the library, such as `constraints.maxWeight`, comes from. */
export function termAt(field = ''): Term | undefined {
  const name = field.replace(/^(market|constraints)\./, '').replace(/[.[].*/s, '');
  return Object.values(TERMS).find(({ key }) => key === name || key === ALIASES[name]);
}
