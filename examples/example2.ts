// Example 2 of Wu, Gao, Lu and Li (arXiv 1806.03624), in months. Run it with `npx tsx examples/example2.ts`.
import { portfolio, solve } from 'conelq';

const problem = portfolio()
  .assets('Toys', 'Telcm', 'Ships', 'Coal', 'Gold', 'Mines')
  .market({
    rate: 0.0025,
    drift: { Toys: 0.0321, Telcm: 0.0123, Ships: 0.0217, Coal: 0.0217, Gold: 0.0282, Mines: 0.0146 },
    volatility: [
      [0.0845, 0.0062, 0.0166, 0.0069, 0.0087, 0.0068],
      [0.0062, 0.0327, 0.0148, 0.0124, 0.0067, 0.0054],
      [0.0166, 0.0148, 0.0589, 0.0271, 0.0204, 0.0088],
      [0.0069, 0.0124, 0.0271, 0.1015, 0.0215, 0.0501],
      [0.0087, 0.0067, 0.0204, 0.0215, 0.0609, 0.012],
      [0.0068, 0.0054, 0.0088, 0.0501, 0.012, 0.1313],
    ],
  })
  .longOnly('Telcm', 'Ships', 'Coal', 'Mines')
  .penalty(0.01)
  .wealth(100)
  .target(130)
  .horizon(12)
  .build();

const plan = solve(problem);
console.log(`λ = ${plan.lambda.toFixed(4)}, standard deviation ${plan.terminalWealth.std.toFixed(4)}`);
for (const asset of plan.assets) console.log(`${asset}: ${plan.holdings[asset].toFixed(2)}`);
