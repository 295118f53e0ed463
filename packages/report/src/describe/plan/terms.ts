import { exactMoney } from '@conelq/model';
import type { Backtest, SettledTerms } from '@conelq/portfolio';
import type { TableBlock } from '../../document/document.ts';
import { exactPercent } from '../../document/words.ts';

function leverageInWords(cap: SettledTerms['maxLeverage']): string {
  if (cap === 'none') return 'borrowing without limit';
  return cap === 1 ? 'no borrowing' : `holdings of at most ${exactPercent(cap)} of wealth`;
}

/** Each assumption, default or not, beside the flag that changes it. */
export function assumptionTable(
  terms: SettledTerms & Pick<Backtest['settings'], 'cash' | 'expect'>,
  more: readonly string[][] = [],
): TableBlock {
  const { allowShort, maxLeverage, rate, contribution, maxShare, inflation, cash, expect = {} } = terms;
  const flow = `${exactMoney(Math.abs(contribution))} ${contribution > 0 ? 'paid in' : 'taken out'} a year`;
  const rows = [
    allowShort ? ['short sales allowed', '--allow-short'] : ['long-only', '--allow-short changes that'],
    [leverageInWords(maxLeverage), `--max-leverage ${maxLeverage}`],
    [`a risk-free rate of ${exactPercent(rate)} a year`, `--rate ${exactPercent(rate)}`],
    [contribution === 0 ? 'nothing paid in' : flow, `--contribution ${contribution}`],
    maxShare === undefined
      ? ["no limit on one asset's share", '--max-share sets one']
      : [`at most ${exactPercent(maxShare)} of the holdings in one asset`, `--max-share ${exactPercent(maxShare)}`],
    ...(inflation
      ? [[`inflation of ${exactPercent(inflation)} a year`, `--inflation ${exactPercent(inflation)}`]]
      : []),
    ...(cash === undefined ? [] : [[`that rate in place of what ${cash} earned`, `--cash ${cash}`]]),
    ...Object.entries(expect).map(([asset, drift]) => [
      `${asset} earns ${exactPercent(drift)} a year`,
      `--expect ${asset}=${exactPercent(drift)}`,
    ]),
    ...more,
  ];
  return { title: 'Assumptions', header: ['Assumption', 'Flag'], obviousHeader: true, wordColumns: 2, rows };
}
