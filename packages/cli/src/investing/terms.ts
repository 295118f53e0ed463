import { count, exactMoney, short } from '@conelq/model';
import { settleTerms, type PlanTerms, type SettledTerms } from '@conelq/portfolio';

/** From these sizes on, a flag is more often a percentage without its sign than meant as it stands. */
const SUSPECT = { '--rate': 0.2, '--trading-cost': 0.05 };

/** A share as a percentage with no more digits than it has. */
export function exactPercent(share: number): string {
  return `${short(100 * share)}%`;
}

export function inYears(years: number): string {
  return count(Number(short(years, 3)), 'year');
}

/** A warning if a flag's value looks like a percentage that lacks its sign. */
export function percentSlip(flag: keyof typeof SUSPECT, share = 0): string[] {
  if (Math.abs(share) < SUSPECT[flag]) return [];
  return [`${flag} is ${exactPercent(share)}. If you meant ${short(share)}%, write the percent sign.`];
}

/** The terms among a command's flags, with their defaults, and what looks like a slip in them. */
export function checkedTerms(flags: PlanTerms): { terms: SettledTerms; doubts: string[] } {
  const terms = settleTerms(flags);
  return { terms, doubts: percentSlip('--rate', terms.rate) };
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
