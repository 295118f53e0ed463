// Answers in which one claim has been altered.
import { methodsOf } from '../src/figures/members.ts';

/** Keys that hold words, or say where a sample was taken, and claim nothing. */
const NO_CLAIMS = /(^|\.)(t|warnings?|\w*Note|note|p05Method)(\.|$)/;

export interface Mutant {
  readonly name: string;
  readonly answer: any;
  /** The claims under which the check that must notice is listed. */
  readonly claims: readonly string[];
}

function leaves(node: any, path: string[] = []): string[][] {
  if (typeof node !== 'object' || node === null) return [path];
  return Object.keys(node).flatMap((key) => leaves(node[key], [...path, key]));
}

/** An entry of a list or of holdings is off by a share of the largest, and a chance, a residual or a zero by a share of 1. */
function altered(parent: any, path: string[], share: number) {
  const value = parent[path.at(-1)!];
  if (typeof value !== 'number') return typeof value === 'boolean' ? !value : `${value}?`;
  // A larger error would claim less.
  if (path.includes('gridError')) return -1 - value;
  const together = Array.isArray(parent) || path.at(-2) === 'holdings';
  const size = together ? Math.max(...Object.values<number>(parent).map(Math.abs)) : Math.abs(value);
  const isSmall = size < 1e-6 || /probability|chance|^F$/i.test(path.at(-1)!);
  return Number.isInteger(value) && /paths|seed|rebalance/.test(path.at(-1)!)
    ? value + 1
    : value + share * (isSmall ? 1 : size);
}

/** The node with one leaf altered. Maps beside the way to a deep leaf are dropped, as examining them takes time. */
function withLeaf(node: any, path: string[], depth: number, share: number): any {
  const key = path[depth];
  const child = depth === path.length - 1 ? altered(node, path, share) : withLeaf(node[key], path, depth + 1, share);
  if (Array.isArray(node)) return node.with(Number(key), child);
  const isKept = ([, value]: any) => depth === 0 || path.length <= 2 || value?.constructor !== Object;
  return { ...Object.fromEntries(Object.entries(node).filter(isKept)), [key]: child };
}

/** One for each figure of a result, up or down at random, by the share that `shareOf` gives for its path. */
export function figureMutants(result: object, shareOf: (path: string) => number, random: () => number): Mutant[] {
  const plain = JSON.parse(JSON.stringify(result));
  return leaves(plain)
    .filter((path) => !NO_CLAIMS.test(path.join('.')))
    .map((path) => {
      const name = path.join('.');
      return { name, answer: withLeaf(plain, path, 0, (random() < 0.5 ? -1 : 1) * shareOf(name)), claims: [path[0]] };
    });
}

/** The parts of what a method returns that are altered one by one. Any other method's result is altered whole. */
const PARTS: Record<string, string[]> = {
  at: ['G', 'K', 'multipliers'],
  stateAt: ['mean', 'secondMoment', 'std', 'quantile'],
  wealthAt: ['mean', 'std', 'quantile', 'probabilityBelow', 'expectedShortfall'],
};

/** A copy with the hidden members too. */
export function copyOf(source: any): any {
  return Object.fromEntries(Object.getOwnPropertyNames(source).map((key) => [key, source[key]]));
}

/** Every number under the key `part`, or else every number, times `factor`. */
function stretched(value: any, factor: number, part?: string): any {
  if (typeof value === 'function') return (...args: any[]) => stretched(value(...args), factor, part);
  if (typeof value !== 'object') return typeof value === 'number' && !part ? value * factor : value;
  if (Array.isArray(value)) return value.map((entry) => stretched(entry, factor, part));
  const entries = Object.entries(copyOf(value));
  return Object.fromEntries(
    entries.map(([key, entry]) => [key, stretched(entry, factor, key === part ? undefined : part)]),
  );
}

/** One for each part of each method, wrong only on a random 0.5% of a finite horizon. */
export function methodMutants(solution: any, shareOf: (path: string) => number, random: () => number): Mutant[] {
  const { horizon } = solution;
  return methodsOf(solution).flatMap((method) =>
    (PARTS[method] ?? [undefined]).map((part) => {
      const name = [`${method}()`, part].filter(Boolean).join('.');
      const from = 0.995 * horizon * random();
      const isWrong = (t: number) => horizon === 'infinite' || (t >= from && t <= from + 0.005 * horizon);
      const wrong = (t: number, ...rest: any[]) => {
        const right = solution[method](t, ...rest);
        return isWrong(t) ? stretched(right, 1 + shareOf(name), part) : right;
      };
      return { name, answer: { ...copyOf(solution), [method]: wrong }, claims: [method, part ?? method] };
    }),
  );
}
