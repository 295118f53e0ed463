import { count, exactMoney, short } from '@conelq/model';
import { settleTerms, type PlanTerms, type SettledTerms } from '@conelq/portfolio';

/** A rate above this is more often a percentage without its sign than a real one. */
const HIGH_RATE = 0.2;

/** A share as a percentage with no more digits than it has. */
export function exactPercent(share: number): string {
  return `${short(100 * share)}%`;
}

export function inYears(years: number): string {
  return count(Number(short(years, 3)), 'year');
}

/** The terms among a command's flags, with their defaults, and what looks like a slip in them. */
export function checkedTerms(flags: PlanTerms): { terms: SettledTerms; doubts: string[] } {
  const terms = settleTerms(flags);
  const { rate } = terms;
  const slip = `--rate is ${exactPercent(rate)} a year. If you meant ${short(rate)}%, write the percent sign.`;
  return { terms, doubts: Math.abs(rate) > HIGH_RATE ? [slip] : [] };
}

function leverageInWords(maxLeverage: SettledTerms['maxLeverage']): string {
  if (maxLeverage === 'none') return 'borrowing without limit';
  return maxLeverage === 1 ? 'no borrowing' : `holdings of at most ${exactPercent(maxLeverage)} of wealth`;
}

/** Each assumption, default or not, beside the flag that changes it. */
export function termRows(terms: SettledTerms): string[][] {
  const { allowShort, maxLeverage, rate, contribution, maxShare } = terms;
  const flow = `${exactMoney(Math.abs(contribution))} ${contribution > 0 ? 'paid in' : 'taken out'} a year`;
  return [
    allowShort ? ['short sales allowed', '--allow-short'] : ['long-only', '--allow-short changes that'],
    [leverageInWords(maxLeverage), `--max-leverage ${maxLeverage}`],
    [`a risk-free rate of ${exactPercent(rate)} a year`, `--rate ${exactPercent(rate)}`],
    [contribution === 0 ? 'nothing paid in' : flow, `--contribution ${contribution}`],
    maxShare === undefined
      ? ["no limit on one asset's share", '--max-share sets one']
      : [`at most ${exactPercent(maxShare)} of the holdings in one asset`, `--max-share ${exactPercent(maxShare)}`],
  ];
}
