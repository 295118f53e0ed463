import { percent, quote } from '@conelq/model';
import type { GoalPlan } from '@conelq/portfolio';

/** A mix that is held at more than this share is held in full, as far as a whole percentage shows. */
const IN_FULL = 0.995;

export const gross = (amounts: readonly number[]): number => amounts.reduce((total, each) => total + Math.abs(each), 0);

/** One of the user's own mixes by name, and how much of the wealth goes into it where a floor holds it back. */
export function mixHeld({ problem, control }: GoalPlan, mix: string, time: number, wealth: number): string {
  const full = wealth * gross(problem.mixes?.find(({ name }) => name === mix)?.weights ?? []);
  const share = full > 0 ? gross(control(time, wealth)) / full : 1;
  const named = `the mix ${quote(mix)}`;
  return share > IN_FULL ? named : `${percent(share, 0)} of the wealth in ${named} and the rest in cash`;
}
