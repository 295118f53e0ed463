import type { Bands } from '@conelq/solver';
import { zip, type Layer } from '../drawing/graph.ts';
import { BLUE, MID_BLUE, PALE_BLUE } from '../drawing/style.ts';

type Quantiles = Omit<Bands, 'paths'>;

export function quantileBands(laws: readonly { quantile(probability: number): number }[]): Quantiles {
  const at = (probability: number): number[] => laws.map((law) => law.quantile(probability));
  return { p05: at(0.05), p25: at(0.25), median: at(0.5), p75: at(0.75), p95: at(0.95) };
}

/** The two central ranges and the median, after `shown` has changed each series. */
export function fanLayers(
  times: readonly number[],
  { p05, p25, median, p75, p95 }: Quantiles,
  shown = (series: readonly number[]): readonly number[] => series,
): { areas: Layer[]; median: Layer } {
  const area = (name: string, colour: string, [low, high]: (readonly number[])[]): Layer => {
    return { shape: 'area', name, pen: { colour }, points: times.map((t, k) => [t, low[k], high[k]]) };
  };
  return {
    areas: [area('5% to 95%', PALE_BLUE, [p05, p95].map(shown)), area('25% to 75%', MID_BLUE, [p25, p75].map(shown))],
    median: { shape: 'line', name: 'Median', pen: { colour: BLUE }, points: zip(times, shown(median)) },
  };
}
