import type { Plan } from '@conelq/portfolio';
import type { Context, Document } from '../../document/document.ts';
import { bindingTable, intervalsText } from '../lq.ts';
import { describePlan } from './plan.ts';
import { groupedBy } from './tables.ts';

const GAIN_MEANINGS = {
  negative: 'The plan holds K̄(t) times the distance from wealth up to the safe wealth.',
  positive: 'K̂(t) applies only if trading on separate dates overshoots the safe wealth.',
};

export function describeCone(plan: Plan, context: Context): Document {
  const { problem, assets: names, binding = [] } = plan;
  const single = binding.map((each) => [each.constraint, intervalsText(each)]);
  // A large market has hundreds. The terminal cuts the list, and on a page those that bind at the same times share a row.
  const shared = groupedBy(single, ([, times]) => times).map(([times, rows]) => [
    rows.map(([name]) => name).join('; '),
    times,
  ]);
  return describePlan(plan, context, {
    gains(draw, side) {
      const source = { problem, names, K: (t: number) => plan.gainAt(t, side) };
      return draw.gainsOverTime(source, draw.time, 'holding per unit of distance', GAIN_MEANINGS[side]);
    },
    blocks: [
      { ...bindingTable(['Times'], single), only: 'terminal' },
      { ...bindingTable(['Times'], shared), only: 'page' },
    ],
  });
}
