import { unexpected } from '@conelq/model';

/**
 * A long run cut into blocks, each of which is the same wherever and whenever it is run. Every thread prepares the
 * same run and does some of the blocks, and one collects them.
 */
export interface Prepared<Result> {
  /** The number of blocks. */
  readonly blocks: number;
  /** Runs one block. The result is plain data, which can be sent from one thread to another. */
  block(index: number): object;
  /** Takes the next block; they must come in order. */
  add(block: object): void;
  /** The result, once every block has been added. */
  result(): Result;
}

export function requireAllBlocks(added: number, blocks: number): void {
  if (added !== blocks) throw unexpected('The number of blocks added', String(blocks), added);
}

/** Does every block on this thread. */
export function runWhole<Result>(run: Prepared<Result>): Result {
  for (let index = 0; index < run.blocks; index++) run.add(run.block(index));
  return run.result();
}
