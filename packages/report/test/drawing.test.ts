import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sampleCurves } from '../src/charts/sampling.ts';
import { timeAxis } from '../src/charts/vocabulary.ts';
import { ranked } from '../src/document/ranking.ts';
import { horizontalScale } from '../src/drawing/axis.ts';
import { fitted, textWidth } from '../src/drawing/text.ts';
import { leftToRight, markup } from '../src/drawing/markup.ts';

const SEEDED = { seed: 1, numRuns: 500 };

describe('an axis', () => {
  const digits = fc.integer({ min: -9999, max: 9999 });
  const ranges = fc
    .tuple(digits, digits, fc.integer({ min: -200, max: 200 }))
    .map(([a, b, power]) => [a * 10 ** power, b * 10 ** power]);

  it.each(['linear', 'percent', 'log'] as const)('covers any %s range with two or more distinct labels', (type) => {
    const property = fc.property(ranges, fc.boolean(), fc.integer({ min: 120, max: 900 }), (ends, tight, length) => {
      const values = type === 'log' ? ends.map((end) => Math.abs(end) || 1) : ends;
      const { domain, ticks, label, position } = horizontalScale({ name: 'x', type, tight }, values, length);
      expect(new Set(ticks.map(label)).size).toBe(Math.max(2, ticks.length));
      for (const at of [...values.map(position), ...ticks]) {
        expect((at - domain[0]) / (domain[1] - domain[0])).toSatisfy((share) => share > -1e-9 && share < 1 + 1e-9);
      }
    });
    fc.assert(property, SEEDED);
  });

  it('of steps has no mark between two steps', () => {
    expect(horizontalScale(timeAxis('steps'), [0, 4], 600).ticks).toEqual([0, 1, 2, 3, 4]);
  });

  it('does not magnify rounding', () => {
    expect(horizontalScale({ name: 'x', tight: true }, [1, 1 + 1e-15], 600).domain).toEqual([
      expect.closeTo(0.9),
      expect.closeTo(1.1),
    ]);
  });
});

describe('text', () => {
  it('is cut to its room, and keeps both ends', () => {
    const property = fc.property(
      fc.string({ unit: 'grapheme', size: 'medium' }),
      fc.integer({ min: 40, max: 300 }),
      (name, room) => {
        expect(textWidth(fitted(name, room))).toBeLessThanOrEqual(room + 1e-9);
      },
    );
    fc.assert(property, SEEDED);
    expect(fitted('Global equity index fund, class B', 120)).toMatch(/^Global.*….*s B$/);
  });

  it('is escaped unless it is markup', () => {
    expect(markup`<b>${['<i>', markup`<br>`, false, '"&\u0000']}</b>`.source).toBe(
      '<b>&#60;i&#62;<br>&#34;&#38;\ufffd</b>',
    );
  });

  it('keeps a bound on the right of a name that is written from right to left', () => {
    expect(leftToRight('קרן מניות ≥ -0.2|x|')).toBe('קרן מניות\u200e ≥ -0.2|x|');
    expect(leftToRight('a ≥ -0.2|x|')).toBe('a ≥ -0.2|x|');
  });
});

describe('curves', () => {
  it('are sampled more densely where they bend, and on both sides of a jump', () => {
    const { at, values } = sampleCurves((t) => [Math.exp(200 * (t - 1)) + (t < 0.3 ? 0 : 1)], 1, [0.3]);
    const jump = at.indexOf(0.3);
    expect(at[jump - 1]).toBeCloseTo(0.3, 12);
    expect(values[jump][0] - values[jump - 1][0]).toBeCloseTo(1);
    expect(at.filter((t) => t > 0.97).length).toBeGreaterThan(10);
    expect(at.length).toBeLessThan(80);
  });

  it('are ranked in their own order when only rounding parts them', () => {
    expect(ranked([0.3, 0.1 + 0.2, 0.5])).toEqual([2, 0, 1]);
  });
});
