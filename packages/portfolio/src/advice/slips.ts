import { short } from '@conelq/model';

/** From these sizes on, a figure is more often a percentage without its sign than meant as it stands. */
const SUSPECT = { '--rate': 0.2, '--trading-cost': 0.05 };

/** A warning if a share looks like a percentage that lacks its sign. */
export function percentSlip(flag: keyof typeof SUSPECT, share = 0): string[] {
  if (Math.abs(share) < SUSPECT[flag]) return [];
  return [`${flag} is ${short(100 * share)}%. If you meant ${short(share)}%, write the percent sign.`];
}
