/** A store of one value, which is made again only when its `inputs` differ, as JSON, from the last ones. */
export function lastResult<Value>(): (inputs: unknown, make: () => Value | Promise<Value>) => Promise<Value> {
  let last: { key: string; value: Promise<Value> } | undefined;
  return (inputs, make) => {
    const key = JSON.stringify(inputs);
    if (last?.key !== key) last = { key, value: Promise.resolve().then(make) };
    return last.value;
  };
}
