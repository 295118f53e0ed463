import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandListing, jsonKeys } from '../../tools/release/command-listing.ts';
import { RELEASES } from './releases.ts';

describe.each(RELEASES)('the command of $version', ({ folder }) => {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const lost = (released, today) => released.filter((line) => !today.includes(line));

  it('keeps every argument, flag and error code', () => {
    expect(lost(read('commands.txt').trim().split('\n'), commandListing())).toEqual([]);
  });

  it.each(Object.entries(JSON.parse(read('json-keys.json'))))('keeps the JSON keys of %s', (args, keys) => {
    expect(lost(keys, jsonKeys(args))).toEqual([]);
  });
});
