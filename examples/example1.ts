// Example 1 of Wu, Gao, Lu and Li (arXiv 1806.03624). Run it with `npx tsx examples/example1.ts`.
import { lq, solve } from 'conelq';

const model = lq()
  .controls('a', 'b', 'c')
  .dynamics({
    A: 0.2,
    B: [-5, -10, 20],
    C: [-0.84, -3.78, 0.849],
    D: [
      [6.85, 11.22, -1.98],
      [-8.78, 13.24, -5.44],
      [0.68, 14.53, -2.32],
    ],
  })
  .cost({ R: [3, 5, 4], S: [0.1, 0.4, 0.5], q: 10 })
  .bounds(-0.2, 0.5);

const finite = solve(model.horizon(0.1).build());
console.log(`T = 0.1: G(0) = ${finite.positive.G.toFixed(4)} for x ≥ 0 and ${finite.negative.G.toFixed(4)} for x < 0`);

const { positive, negative } = solve(model.horizon('infinite').build());
if (positive.exists && negative.exists) {
  console.log(`T = ∞: G = ${positive.G.toFixed(4)} for x ≥ 0 and ${negative.G.toFixed(4)} for x < 0`);
}
