import { parseHTML } from 'linkedom';
import { expect } from 'vitest';
import { caseFile } from '../../../../test/support/cases.ts';
import { parseProblem, solve } from '../../src/index.ts';
import { charts } from '../../src/report.ts';

export const HARD_NAMES = [
  '<script>alert(1)</script>',
  'A world equity fund with a high dividend yield and a very long name, hedged, distributing, class A',
  '日本株式インデックス・ファンド（為替ヘッジなし）',
  'صندوق الأسهم',
  '"Bonds" & \'bills\' ]]> <!--',
  'bell\u0007 and half a pair \ud83d',
];

/** Solves a fixture, with `changes` to its file, or a whole file. */
export async function solved(source: string | object, changes = {}): Promise<any> {
  return solve(await parseProblem({ ...(typeof source === 'string' ? caseFile(source) : source), ...changes }));
}

export function withHardNames() {
  const market = { ...caseFile('example2').market, assets: HARD_NAMES };
  return solved('example2', { market, constraints: { longOnly: true, maxShare: 0.25 } });
}

/** A one-factor market whose assets are all different. */
export function largeMarket(size: number, constraints = {}) {
  const assets = Array.from({ length: size }, (_, i) => `Asset ${i + 1}`);
  const drift = assets.map((_, i) => 0.05 + 0.01 * Math.sin(i));
  const covariance = assets.map((_, i) => assets.map((_, j) => 0.02 + (i === j ? 0.06 + i / size / 10 : 0)));
  const market = { rate: 0.03, assets, drift, covariance };
  return solved({ kind: 'portfolio', horizon: 5, wealth: 1e5, target: 1.3e5, market, constraints });
}

export function manyControls(horizon: number | 'infinite') {
  const each = (f) => Array.from({ length: 50 }, (_, i) => f(i));
  const constraints = { lower: each((i) => -0.1 - i / 200), upper: each((i) => 0.1 + i / 300) };
  const dynamics = { A: 0.2, B: each((i) => Math.sin(1.7 * i)) };
  return solved({ kind: 'lq', horizon, x0: -2, dynamics, cost: { R: 2, q: 5 }, constraints });
}

/** G runs from 0 to about 1e52 on one branch. */
export const EXPLOSIVE = {
  kind: 'lq',
  horizon: 30,
  dynamics: { A: 2, B: [1], C: [0.3], D: [[0.1]] },
  cost: { R: 1, q: 1 },
  constraints: { lower: 0, upper: 5 },
};

const numbersIn = (text: string) => text.match(/-?[\d.]+/g)!.map(Number);

/** Pixels to values, from an axis's first and last tick labels alone, as a reader would do it. */
function axisOf(document, name: 'x' | 'y', log: boolean) {
  const ticks = [...document.querySelectorAll(`[aria-label="${name}-axis tick label"] text`)].map((tick) => {
    const label = tick.textContent.replace('−', '-').replaceAll(',', '');
    const value = parseFloat(label) / (label.endsWith('%') ? 100 : 1);
    const pixel = numbersIn(tick.getAttribute('transform'))[name === 'x' ? 0 : 1];
    return { pixel, at: log ? Math.log10(value) : value };
  });
  const [first, last] = [ticks[0], ticks.at(-1)];
  const pixel = (value: number) =>
    first.pixel + (((log ? Math.log10(value) : value) - first.at) * (last.pixel - first.pixel)) / (last.at - first.at);
  function value(place: number) {
    const at = first.at + ((place - first.pixel) * (last.at - first.at)) / (last.pixel - first.pixel);
    return log ? 10 ** at : at;
  }
  return { pixel, value };
}

/** A chart read back from its SVG. Series are found through the legend, and positions are in pixels. */
export function readChart(result, id, { logX = false, logY = false } = {}) {
  const [chart] = charts(result, { only: [id], width: 1200 });
  expect(chart.reason).toBeUndefined();
  const { document } = parseHTML(`<html><body>${chart.svg}</body></html>`);
  const all = (selector: string): any[] => [...document.querySelectorAll(selector)];
  const pointsOf = (path) =>
    path
      .getAttribute('d')
      .match(/-?[\d.]+,-?[\d.]+/g)
      .map(numbersIn);
  function series(name: string): number[][][] {
    const swatch = all('text').find((text) => text.textContent.startsWith(name)).parentNode.firstChild;
    const same = (key: string) => `[${key}="${swatch.getAttribute(key)}"]`;
    const selector =
      swatch.localName === 'rect'
        ? `[aria-label=area]${same('fill')}`
        : `[aria-label=line]${same('stroke')}${same('stroke-width')}`;
    return all(`${selector} path`).map(pointsOf);
  }
  return {
    caption: chart.caption,
    texts: all('text').map((text) => text.textContent),
    all,
    pointsOf,
    series,
    dots: all('[aria-label=dot] circle').map((dot) => ['cx', 'cy'].map((key) => Number(dot.getAttribute(key)))),
    x: axisOf(document, 'x', logX),
    get y() {
      return axisOf(document, 'y', logY);
    },
  };
}

/** The distance in pixels from the values `x` and `y` to the nearest part of a drawn line. */
export function miss(chart, line: number[][], x: number, y: number) {
  const [px, py] = [chart.x.pixel(x), chart.y.pixel(y)];
  const distances = line.map(([ax, ay], k) => {
    const [bx, by] = line[k + 1] ?? line[k];
    const along = ((px - ax) * (bx - ax) + (py - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
    const share = Math.min(1, Math.max(0, along));
    return Math.hypot(px - ax - share * (bx - ax), py - ay - share * (by - ay));
  });
  return Math.min(...distances);
}

/** The named series passes within a pixel and a half of each point, on a chart that is 1,200 pixels wide. */
export function expectThrough(chart, name: string, points: number[][]) {
  const [line] = chart.series(name);
  for (const [x, y] of points) expect(miss(chart, line, x, y), `${name} at ${x}`).toBeLessThan(1.5);
}
