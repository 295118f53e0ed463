export interface Range {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

const LEAST_STEPS = 50;

/** 1, 2 or 5 times a power of ten. */
function roundStep(width: number): number {
  const most = width / LEAST_STEPS;
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

export const withoutNoise = (value: number): number => Number(value.toPrecision(12));

/** A range in round steps that holds all of `values`. If it must be `positive`, it starts a step above zero. */
export function sliderRange(values: readonly number[], positive = false): Range {
  const from = Math.min(...values);
  const to = Math.max(...values) > from ? Math.max(...values) : from + 1;
  const step = roundStep(to - from);
  const first = Math.floor(withoutNoise(from / step));
  const [min, max] = [positive && first === 0 ? 1 : first, Math.ceil(withoutNoise(to / step))];
  return { min: withoutNoise(min * step), max: withoutNoise(max * step), step: withoutNoise(step) };
}
