import type { Events } from '@conelq/model';
import type { Block } from '../../document/document.ts';
import { MOST_REGIMES } from './words.ts';

/** One block for each regime, of which the terminal shows the first few and the starting one. */
export function forEachRegime({ start }: Pick<Events<unknown>, 'start'>, blocks: readonly Block[]): Block[] {
  return blocks.map((block, i) => (i < MOST_REGIMES || i === start ? block : { ...block, only: 'page' }));
}
