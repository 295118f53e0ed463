import { BINARY } from './binary.js';
import type { Kernels } from './kernels.ts';

const PAGE = 65_536;
const DOUBLE = Float64Array.BYTES_PER_ELEMENT;
/** Allocations start on a line of the processor's cache, and leave room for a kernel to read one entry too many. */
const LINE = 8;

/** The module's functions, which take addresses in place of arrays. */
type Exports = Record<Exclude<keyof Kernels, 'solve'>, (...values: number[]) => void>;

/** From this many entries on, making a view to copy from is quicker than a loop. */
const LONG_COPY = 96;

let compiled: WebAssembly.Module | undefined;

/** The doubles that an allocation of `count` uses up. */
export const footprint = (count: number): number => LINE * (Math.floor(count / LINE) + 1);

/**
 * An instance of the WebAssembly kernels with a memory of its own, which the garbage collector frees with the last
 * array in it. It never grows: that would detach its buffer, after which V8 slows every typed array in the process.
 */
export class SimdMemory implements Kernels {
  private readonly buffer: ArrayBuffer;
  private readonly exports: Exports;
  private used = 0;
  /** Vectors are copied through these two. */
  private readonly source: Float64Array;
  private readonly target: Float64Array;

  /** Has room for `doubles`, and takes vectors of up to `order` entries. Throws where the host does not allow it. */
  constructor(doubles: number, order: number) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BINARY), (letter) => letter.charCodeAt(0)));
    const pages = Math.ceil((DOUBLE * (doubles + 2 * footprint(order))) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.exports = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
    this.buffer = memory.buffer;
    this.source = this.allocate(order);
    this.target = this.allocate(order);
  }

  /** How many doubles are left. */
  get room(): number {
    return this.buffer.byteLength / DOUBLE - this.used;
  }

  allocate(count: number): Float64Array {
    const array = new Float64Array(this.buffer, DOUBLE * this.used, count);
    this.used += footprint(count);
    return array;
  }

  factor(L: Float64Array, inverses: Float64Array, first: number, size: number, dependent: number): void {
    this.exports.factor(L.byteOffset, inverses.byteOffset, first, size, dependent);
  }

  forward(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void {
    this.exports.forward(L.byteOffset, inverses.byteOffset, copy(b, this.target, count).byteOffset, count);
    copy(this.target, b, count);
  }

  backward(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void {
    this.exports.backward(L.byteOffset, inverses.byteOffset, copy(b, this.target, count).byteOffset, count);
    copy(this.target, b, count);
  }

  solve(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void {
    const staged = copy(b, this.target, count).byteOffset;
    this.exports.forward(L.byteOffset, inverses.byteOffset, staged, count);
    this.exports.backward(L.byteOffset, inverses.byteOffset, staged, count);
    copy(this.target, b, count);
  }

  addProduct(M: Float64Array, size: number, x: Float64Array, out: Float64Array): void {
    this.multiply(this.exports.addProduct, M, size, x, out);
  }

  addProductAtZeros(M: Float64Array, size: number, x: Float64Array, out: Float64Array): void {
    this.multiply(this.exports.addProductAtZeros, M, size, x, out);
  }

  addGram(P: Float64Array, count: number, width: number, triangle: Float64Array): void {
    this.exports.addGram(P.byteOffset, count, width, triangle.byteOffset);
  }

  private multiply(
    kernel: Exports['addProduct'],
    M: Float64Array,
    size: number,
    x: Float64Array,
    out: Float64Array,
  ): void {
    const { source, target } = this;
    kernel(M.byteOffset, size, copy(x, source, size).byteOffset, copy(out, target, size).byteOffset);
    copy(target, out, size);
  }
}

function copy(from: Float64Array, to: Float64Array, count: number): Float64Array {
  if (from.length === count) to.set(from);
  else if (count > LONG_COPY) to.set(from.subarray(0, count));
  else for (let i = 0; i < count; i++) to[i] = from[i];
  return to;
}
