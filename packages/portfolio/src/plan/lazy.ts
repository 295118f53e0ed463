/** A function that calls `compute` the first time it is needed, and keeps the result. */
export function once<Value>(compute: () => Value): () => Value {
  let kept: { value: Value } | undefined;
  return () => (kept ??= { value: compute() }).value;
}

/** A function of time that keeps its last result, since a simulation asks for one time over and over. */
export function keepingLast<Value>(compute: (t: number) => Value): (t: number) => Value {
  let time = NaN;
  let value: Value;
  return (t) => {
    if (t !== time) {
      value = compute(t);
      time = t;
    }
    return value;
  };
}
