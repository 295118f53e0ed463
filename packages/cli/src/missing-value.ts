import { ConelqError } from '@conelq/api';
import type { Command } from 'commander';

const FLAG = /^(--[a-z]|-h$)/i;

/** Refuses a flag that lacks its value. The parser would take the next flag for it, and `--out --json` for a file. */
export function requireValues(command: Command, words: readonly string[]): void {
  for (let at = 0; at < words.length && words[at] !== '--'; at++) {
    const option = command.options.find(({ long }) => long === words[at]);
    if (!option?.required || !FLAG.test(words[++at] ?? '')) continue;
    const remedy = `Give one, or write ${option.long}=${words[at]} if that is the value.`;
    throw new ConelqError('USAGE', `${option.flags} has no value, since ${words[at]} is a flag. ${remedy}`);
  }
}
