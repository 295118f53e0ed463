import { create, parseDependencies, type MathNode } from 'mathjs/number';

const math = create({ parseDependencies });

/** mathjs's parser alone, in a module of its own so that a bundler can drop the rest of mathjs. */
export function parse(text: string): MathNode {
  return math.parse(text);
}
