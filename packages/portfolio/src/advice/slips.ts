import { short } from '@conelq/model';
import type { SettledTerms } from '../plan/terms.ts';

/** From these sizes on, a figure is more often a percentage without its sign than meant as it stands. */
const SUSPECT = { '--rate': 0.2, '--inflation': 0.2, '--trading-cost': 0.05 };

/** A warning if a share looks like a percentage that lacks its sign. */
export function percentSlip(flag: keyof typeof SUSPECT, share = 0): string[] {
  if (Math.abs(share) < SUSPECT[flag]) return [];
  return [`${flag} is ${short(100 * share)}%. If you meant ${short(share)}%, write the percent sign.`];
}

const WITHDRAWALS =
  'A plan for a target meets withdrawals by borrowing without limit. To plan for spending, give --goal in place of ' +
  '--target: --goal 0 means not running out.';

/** What is doubtful about an investor's terms. */
export function termDoubts({ rate, inflation, contribution }: SettledTerms): string[] {
  return [
    ...percentSlip('--rate', rate),
    ...percentSlip('--inflation', inflation),
    ...(contribution < 0 ? [WITHDRAWALS] : []),
  ];
}
