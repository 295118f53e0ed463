/** The tolerances that the reference results are good for. */
const RELATIVE = { G: 1e-8, other: 1e-7, capped: 1e-3 };

const MONEY = /^(lambda|holdings|terminalWealth|benchmarks)\b/;

function allowedError(path: string, expected: number, list: unknown, problem: any) {
  if (problem.constraints?.maxLeverage) return RELATIVE.capped * Math.abs(expected);
  if (path.endsWith('.G')) return RELATIVE.G * Math.abs(expected);
  if (/\.K\.\d+$/.test(path)) return RELATIVE.other * Math.max(1, ...(list as number[]).map(Math.abs));
  if (path.includes('probability')) return RELATIVE.other;
  return RELATIVE.other * Math.abs(MONEY.test(path) ? problem.target : expected);
}

/** One line for each figure of `expected` that `actual` misses by more than its tolerance. */
export function mismatches(actual: any, expected: any, problem: unknown, prefix = ''): string[] {
  return Object.entries(expected).flatMap(([key, wanted]) => {
    const [path, found] = [prefix + key, actual?.[key]];
    if (typeof wanted === 'object') return mismatches(found, wanted, problem, `${path}.`);
    const close =
      typeof wanted === 'number'
        ? typeof found === 'number' && Math.abs(found - wanted) <= allowedError(path, wanted, expected, problem)
        : found === wanted;
    return close ? [] : [`${path} is ${found}, not ${wanted}`];
  });
}
