import type { Numbers } from '../cells/numbers.ts';
import type { Source } from '../reading/source.ts';
import type { Column } from './columns.ts';

const CRSP_RETURNS = /^(dly|mth|dl)?retx?$/i;
const CRSP_CODES = [-44, -55, -66, -77, -88];
/** CRSP writes the mean of bid and ask, on a day without trades, with a minus sign; and no price as 0. */
const CRSP_PRICES = /^(dly|mth|alt)?prc$/i;

/** The numbers of the value `columns`, with CRSP's codes taken for what they mean. */
export function withoutCodes(source: Source, numbers: Numbers, columns: readonly Column[]): Numbers {
  const { values } = numbers;
  let codes = 0;
  columns.forEach(({ fieldText }, i) => {
    const [isReturn, isPrice] = [CRSP_RETURNS.test(fieldText), CRSP_PRICES.test(fieldText)];
    for (let k = i; (isReturn || isPrice) && k < values.length; k += columns.length) {
      const isCode = isPrice ? values[k] === 0 : CRSP_CODES.includes(values[k]);
      values[k] = isCode ? NaN : isPrice ? Math.abs(values[k]) : values[k];
      codes += Number(isCode);
    }
  });
  if (codes > 0) source.note('codes taken as missing');
  return numbers;
}
