import { join } from 'node:path';
import { build } from 'tsdown';
import { describe, expect, it } from 'vitest';
import { useBrowser } from '../../../test/support/browser.ts';
import { scratchFolder } from '../../../test/support/command.ts';
import { readHistory } from '../src/index.ts';
import { csv, DAYS, expectPrices, file, PRICES, wide, workbook } from './samples.ts';

describe('in a browser', () => {
  const open = useBrowser();

  it('a workbook and a legacy encoding are read as they are in Node', async () => {
    const outDir = scratchFolder();
    await build({
      config: false,
      entry: join(import.meta.dirname, '../src/index.ts'),
      outDir,
      format: 'iife',
      globalName: 'market',
      platform: 'browser',
      dts: false,
      logLevel: 'silent',
      // The model loads mathjs only for expressions in t.
      deps: { alwaysBundle: (id) => !id.startsWith('mathjs'), neverBundle: [/^mathjs/], onlyBundle: false },
    });
    const cyrillic = '\xc3\xe0\xe7\xef\xf0\xee\xec \xed\xe5\xf4\xf2\xfc \xe0\xea\xf6\xe8\xe8';
    const files = [
      file(
        workbook({
          S: wide(
            DAYS.map((day) => new Date(day)),
            { A: PRICES.A },
          ),
        }),
      ),
      file(Buffer.from(csv(wide(DAYS, { [cyrillic]: PRICES.B })), 'latin1')),
    ];

    const { page, problems } = await open('about:blank');
    await page.addScriptTag({ path: join(outDir, 'index.iife.js') });
    const history = await page.evaluate(
      (all) =>
        (globalThis as any).market.readHistory(all.map((one) => ({ ...one, bytes: Uint8Array.from(one.bytes) }))),
      files.map(({ name, bytes }) => ({ name, bytes: [...bytes] })),
    );
    expectPrices(history, { A: PRICES.A, 'Газпром нефть акции': PRICES.B });
    expect(history.warnings).toEqual((await readHistory(files)).warnings);
    expect(problems).toEqual([]);
  });
});
