declare module 'quadprog' {
  /** Every list starts at index 1. */
  const quadprog: {
    solveQP(
      D: number[][],
      d: number[],
      A: number[][],
      b: ArrayLike<number>,
    ): { solution: number[]; Lagrangian: number[]; iact: number[]; message: string };
  };
  export default quadprog;
}
