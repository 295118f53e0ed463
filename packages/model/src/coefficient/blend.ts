type Numeric = number | readonly Numeric[];

/** A copy that is not frozen, since V8 boxes the numbers of a frozen array and reads them several times slower. */
function thawed(value: Numeric): Numeric {
  if (typeof value === 'number') return value;
  const copy: Numeric[] = [];
  for (const entry of value) copy.push(thawed(entry));
  return copy;
}

/** Equal ends give that very number, so that a bound that is infinite at both stays so. */
const between = (from: number, to: number, share: number): number =>
  from === to ? from : (1 - share) * from + share * to;

function blendLists(from: readonly number[], to: readonly number[], share: number): number[] {
  const blended = from.slice();
  for (let i = 0; i < from.length; i++) blended[i] = between(from[i], to[i], share);
  return blended;
}

function blend(from: Numeric, to: Numeric, share: number): Numeric {
  if (typeof from === 'number') return between(from, to as number, share);
  if (typeof from[0] === 'number') return blendLists(from as number[], to as number[], share);
  return from.map((row, i) => blend(row, (to as Numeric[])[i], share));
}

/** A function for the point `share` of the way between two numbers, vectors or matrices of one size. */
export function blender<Value>(): (from: Value, to: Value, share: number) => Value {
  let last: { from: Value; to: Value; copies: Numeric[] } | undefined;
  return (from, to, share) => {
    if (from === to || share === 0) return from;
    if (last?.from !== from || last.to !== to) last = { from, to, copies: ([from, to] as Numeric[]).map(thawed) };
    return blend(last.copies[0], last.copies[1], share) as Value;
  };
}
