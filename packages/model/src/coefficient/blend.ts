import { alike, type Square } from './square.ts';

type Numeric = number | readonly Numeric[];
type TypedCopy = number | Float64Array | readonly TypedCopy[];

/** A copy in typed arrays, since V8 boxes the numbers of a frozen array and reads them several times slower. */
function typedCopy(value: Numeric): TypedCopy {
  if (typeof value === 'number') return value;
  return typeof value[0] === 'number' ? Float64Array.from(value as number[]) : value.map(typedCopy);
}

/** Equal ends give that very number, so that a bound that is infinite at both stays so. */
const between = (from: number, to: number, share: number): number =>
  from === to ? from : (1 - share) * from + share * to;

function blendLists(from: Float64Array, to: Float64Array, share: number): number[] {
  const blended = new Array<number>(from.length);
  for (let i = 0; i < from.length; i++) blended[i] = between(from[i], to[i], share);
  return blended;
}

function blend(from: TypedCopy, to: TypedCopy, share: number): Numeric {
  if (typeof from === 'number') return between(from, to as number, share);
  if (from instanceof Float64Array) return blendLists(from, to as Float64Array, share);
  return from.map((row, i) => blend(row, (to as TypedCopy[])[i], share));
}

/** A function for the point `share` of the way between two numbers, vectors or matrices of one size. */
export function blender<Value>(): (from: Value, to: Value, share: number) => Value {
  let last: { from: Value; to: Value; copies: TypedCopy[] } | undefined;
  return (from, to, share) => {
    if (from === to || share === 0) return from;
    if (last?.from !== from || last.to !== to) {
      last = { from, to, copies: alike(from as Square, to as Square).map(typedCopy) };
    }
    return blend(last.copies[0], last.copies[1], share) as Value;
  };
}
