import type { Plan } from '@conelq/portfolio';
import type { Block, Context, Document } from '../../document/document.ts';
import { bindingTable, intervalsText } from '../lq.ts';
import { describePlan } from './plan.ts';
import { groupedBy } from './tables.ts';

const GAIN_MEANINGS = {
  negative: 'The plan holds K̄(t) times the distance from wealth up to the safe wealth.',
  positive: 'K̂(t) applies only if trading on separate dates overshoots the safe wealth.',
};

/** Rows of a constraint and then the other `columns`, for each medium. */
export function bindingTables(columns: readonly string[], rows: readonly (readonly string[])[]): Block[] {
  // A large market has hundreds. The terminal cuts the list, and on a page those that bind at the same times share a row.
  const shared = groupedBy(rows, (row) => JSON.stringify(row.slice(1))).map(([, same]) => [
    same.map(([name]) => name).join('; '),
    ...same[0].slice(1),
  ]);
  return [
    { ...bindingTable(columns, rows), only: 'terminal' },
    { ...bindingTable(columns, shared), only: 'page' },
  ];
}

export function describeCone(plan: Plan, context: Context): Document {
  const { problem, assets: names, binding = [] } = plan;
  const bound = binding.map((each) => [each.constraint, intervalsText(each)]);
  return describePlan(plan, context, {
    gains(draw, side) {
      const source = { problem, names, K: (t: number) => plan.gainAt(t, side) };
      return draw.gainsOverTime(source, draw.time, 'holding per unit of distance', GAIN_MEANINGS[side]);
    },
    blocks: bindingTables(['Times'], bound),
  });
}
