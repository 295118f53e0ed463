import type { Figure } from '../evidence/result.ts';

/** The power of ten of a number's last digit: -4 for 0.7191, and 0 for 1200. */
function lastPlace(value: number): number {
  const [digits, exponent = '0'] = String(value).split('e');
  return Number(exponent) - (digits.split('.')[1]?.length ?? 0);
}

/** Whether `claimed` is `computed` to the digits that it shows. A list counts as printed to its longest entry's. */
export function isRounded(claimed?: Figure, computed?: Figure): boolean {
  const [given, exact] = [claimed, computed].map((figure) => [figure].flat().filter((one) => typeof one === 'number'));
  const halfUnit = 10 ** Math.min(...given.map(lastPlace)) / 2;
  return given.length > 0 && given.every((entry, i) => Math.abs(entry - exact[i]) <= halfUnit);
}
