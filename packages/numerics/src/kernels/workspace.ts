import type { Kernels } from './kernels.ts';
import { SCALAR } from './scalar.ts';
import { footprint, SimdMemory } from './simd.ts';

/** Below this order, copying vectors to the SIMD kernels and back costs more than they save. */
export const SMALLEST_SIMD_ORDER = 12;
/** Making a memory takes longer than a small factorisation, so small workspaces are cut from a shared one. */
const SHARED = { order: 128, doubles: 65_536 };

/** Arrays of zeros, with the kernels that can work on them. */
export interface Workspace {
  readonly kernels: Kernels;
  readonly arrays: readonly Float64Array[];
}

let shared: SimdMemory | undefined;
let isRefused = false;

function memoryFor(order: number, doubles: number): SimdMemory | undefined {
  try {
    if (order > SHARED.order || doubles > SHARED.doubles) return new SimdMemory(doubles, order);
    if (!shared || shared.room < doubles) shared = new SimdMemory(SHARED.doubles, SHARED.order);
    return shared;
  } catch {
    // The host has no WebAssembly or no SIMD, its Content-Security-Policy forbids them, or it limits address space.
    isRefused = true;
    return undefined;
  }
}

/** Arrays of the given lengths, for matrices of up to `order` rows: on SIMD kernels wherever the host allows. */
export function workspace(order: number, lengths: readonly number[]): Workspace {
  const doubles = lengths.reduce((sum, length) => sum + footprint(length), 0);
  const memory = order < SMALLEST_SIMD_ORDER || isRefused ? undefined : memoryFor(order, doubles);
  return {
    kernels: memory ?? SCALAR,
    arrays: lengths.map((length) => memory?.allocate(length) ?? new Float64Array(length)),
  };
}
