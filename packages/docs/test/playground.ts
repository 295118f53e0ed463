import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { scratchFolder } from '../../../test/support/command.ts';

/** No test measures speed: this limit only turns a hang into a failure. */
export const PATIENCE = 90_000;

/** Expects `text` to be `value`, rounded to the digits that it shows. */
export function expectShown(text: string, value: number) {
  expect(Number(text.replaceAll(',', ''))).toBeCloseTo(value, text.split('.')[1]?.length ?? 0);
}

/** The playground as a user sees it. */
export function playgroundOn(page: Page) {
  page.setDefaultTimeout(PATIENCE);
  const panel = page.getByRole('tabpanel');
  const status = panel.getByRole('status');
  /** The text of each row's first child, and that of its second. */
  const pairs = async (rows) =>
    Object.fromEntries(
      await rows.evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.innerText))),
    );

  return {
    panel,
    status,
    editor: page.getByRole('textbox', { name: 'Problem file' }),
    settled: () => status.and(page.locator('[aria-busy=false]')).waitFor(),
    numbers: () => pairs(panel.locator('.headline dl > div')),
    table: (name: string) => pairs(page.getByRole('table', { name }).locator('tbody tr')),
    verdicts: () => panel.locator('[data-verdict] .answer').allInnerTexts(),
    answer: () => panel.locator('.headline .answer').innerText(),
    chartIds: () => panel.locator('figure').evaluateAll((all) => all.map((each) => each.dataset.chart).sort()),

    enter: (name: string, value: string) => panel.getByRole('textbox', { name }).fill(value),

    async drop(name: string, content: string) {
      const dataTransfer = await page.evaluateHandle(
        (file) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([file.content], file.name));
          return transfer;
        },
        { name, content },
      );
      await page.locator('.playground').dispatchEvent('drop', { dataTransfer });
    },

    /** Presses a button, and returns the saved file's path. */
    async download(name: string) {
      const [file] = await Promise.all([page.waitForEvent('download'), panel.getByRole('button', { name }).click()]);
      const path = join(scratchFolder(), file.suggestedFilename());
      await file.saveAs(path);
      return path;
    },
  };
}
