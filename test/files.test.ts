import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { estimate, readHistory } from '@conelq/api/market';
import { expect, it, onTestFinished, vi } from 'vitest';
import { conelq } from './support/command.ts';

// Small inputs as people have them. Each holds if it gives its `right` figures, or a warning or refusal that `warns`.

const FOLDER = join(import.meta.dirname, 'fixtures/files');
const ENTRIES = JSON.parse(readFileSync(join(FOLDER, 'index.json'), 'utf8'));

/** Price files are read in this process, which is many times quicker than starting the command for each. */
async function estimated({ args }: any) {
  const flag = (name: string) => (args.includes(name) ? args[args.indexOf(name) + 1] : undefined);
  const files = args.filter((arg: string) => arg.includes('.'));
  // A file's own name could satisfy its pattern, so only one whose asset must be named after it keeps it.
  const history = await readHistory(
    files.map((name: string, k: number) => ({
      name: name === 'nav.csv' ? name : `${k}`,
      bytes: readFileSync(join(FOLDER, name)),
    })),
    { resample: flag('--resample') },
  );
  const market = estimate(history, { covariance: flag('--covariance') });
  const [[first, both], [, second] = []] = market.covariance;
  const figures = {
    firstDrift: market.drift[0],
    firstVolatility: Math.sqrt(first),
    correlation: both / Math.sqrt(first * second),
  };
  return { result: { ...market, ...figures }, said: [...history.warnings, ...market.warnings].join('\n') };
}

function commanded({ args }: any) {
  const { status, stdout, stderr } = conelq(args[0], join(FOLDER, args[1]));
  expect([0, 2], stderr).toContain(status);
  const said = (stdout + stderr).replaceAll(join(FOLDER, args[1]), '').replace(/\s+/g, ' ');
  return { result: { solves: status === 0, prints: stdout }, said };
}

function expectRight(result: any, right: any) {
  const within: Record<string, number> = {
    firstDrift: 0.04 * Math.abs(right.firstDrift),
    firstVolatility: 0.02 * right.firstVolatility,
    correlation: 0.02,
  };
  for (const [key, value] of Object.entries<any>(right)) {
    if (key in within) expect(Math.abs(result[key] - value), key).toBeLessThan(within[key]);
    else if (key === 'prints') expect(result.prints).toContain(value);
    else expect(result[key], key).toEqual(value);
  }
}

it.each<any>(ENTRIES)('$name', async (entry) => {
  onTestFinished(() => void vi.unstubAllEnvs());
  if (entry.timeZone) vi.stubEnv('TZ', entry.timeZone);
  const refused = (error: any) =>
    entry.right || !error.code ? Promise.reject(error) : { result: {}, said: error.message };
  const isPrinted = entry.args[0] !== 'estimate' || entry.name === 'comma-in-decimals';
  const { result, said } = isPrinted ? commanded(entry) : await estimated(entry).catch(refused);
  if (entry.right) expectRight(result, entry.right);
  else expect(said).toMatch(new RegExp(entry.warns, 'i'));
});
