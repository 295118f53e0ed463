import { constant, derive, type Coefficient } from '../coefficient/coefficient.ts';
import type { Shape } from '../coefficient/shapes.ts';
import type { PortfolioBlock } from '../file/portfolio-schema.ts';
import { fieldError, requireNumber, short } from '../messages/messages.ts';
import { combination } from './labels.ts';
import { checkNames, indexOfName } from './names.ts';
import { inequality, matrixRows, type Columns, type RowGroup } from './rows.ts';

type Group = NonNullable<PortfolioBlock['groups']>[number];

const share: Shape<number> = (raw, field) =>
  requireNumber(field, raw, 'a share from 0 to 1, such as 0.3 for 30%', (value) => value >= 0 && value <= 1);

function shareText(value: Coefficient<number>, key: string): string {
  return `${value.variation === 'none' ? `${short(100 * value.at(0))}%` : `${key}(t)`} of risky holdings`;
}

/** The indices of the assets that one block keeps from being sold short. */
export function longAssets({ longOnly }: PortfolioBlock, path: string, names: readonly string[]): number[] {
  if (longOnly === true) return names.map((_, i) => i);
  return [...new Set(longOnly || [])].map((name) => indexOfName(name, names, `${path}.longOnly`, 'asset'));
}

function longRows(block: PortfolioBlock, path: string, { names }: Columns): RowGroup {
  const long = longAssets(block, path, names);
  return {
    constraints: long.map((i) => ({ label: `${names[i]} ≥ 0`, field: `${path}.longOnly` })),
    rows: constant(long.map((i) => inequality([i], [-1], 0, 0))),
  };
}

function shareRows({ maxShare }: PortfolioBlock, path: string, { names, read }: Columns): RowGroup[] {
  if (maxShare === undefined) return [];
  const field = `${path}.maxShare`;
  const cap = read(maxShare, field, share);
  const constraints = names.map((name) => ({ label: `${name} ≤ ${shareText(cap, 'maxShare')}`, field }));
  return [{ constraints, rows: derive([cap], ([now]) => names.map((_, i) => inequality([i], [1], -now, 0))) }];
}

function groupRows(group: Group, path: string, { names, read }: Columns): RowGroup[] {
  checkNames(group.assets, `${path}.assets`, 'asset');
  const members = group.assets.map((name) => indexOfName(name, names, `${path}.assets`, 'asset')).sort((a, b) => a - b);
  const uniform = (weight: number): number[] => members.map(() => weight);
  const title = group.name ?? combination(uniform(1), group.assets);
  const keys = (['minShare', 'maxShare'] as const).filter((key) => group[key] !== undefined);
  if (keys.length === 0) throw fieldError('MISSING_FIELD', path, 'needs a minShare, a maxShare or both.');
  return keys.map((key) => {
    const field = `${path}.${key}`;
    const value = read(group[key], field, share);
    const sign = key === 'maxShare' ? 1 : -1;
    return {
      constraints: [{ label: `${title} ${sign > 0 ? '≤' : '≥'} ${shareText(value, key)}`, field }],
      rows: derive([value], ([now]) => [inequality(members, uniform(sign), -sign * now, 0)]),
    };
  });
}

function neutralRows({ marketNeutral }: PortfolioBlock, path: string): RowGroup[] {
  if (!marketNeutral) return [];
  const constraints = [{ label: 'risky holdings sum to 0', field: `${path}.marketNeutral` }];
  return [{ constraints, rows: constant([{ ...inequality([], [], 1, 0), equality: true }]) }];
}

/** The rows of the cone `Hu ≤ 0` that one block of a portfolio's constraints states. */
export function coneRows(block: PortfolioBlock, path: string, columns: Columns): RowGroup[] {
  return [
    longRows(block, path, columns),
    ...shareRows(block, path, columns),
    ...(block.groups ?? []).flatMap((group, i) => groupRows(group, `${path}.groups[${i}]`, columns)),
    ...neutralRows(block, path),
    ...matrixRows(block, path, false, columns),
  ];
}
