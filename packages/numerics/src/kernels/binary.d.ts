/** `assembly/kernels.ts` as WebAssembly, in base 64. `tools/package/kernels.ts` writes `binary.js`, which git ignores. */
export const BINARY: string;
