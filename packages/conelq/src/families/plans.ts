import type { PortfolioProblem } from '@conelq/model';
import { planExperiment, solvePortfolio, type Plan } from '@conelq/portfolio';
import { withHidden } from '@conelq/solver';
import { coordinates, without } from './arguments.ts';
import type { FamilyOperations } from './family.ts';

const FOR_LQ = 'is for linear-quadratic problems. A plan runs from its own wealth to its own horizon.';

/** A family of plans whose reloaded figures must be within the share `agreement` of the saved ones. */
export function plans(agreement: number): FamilyOperations<PortfolioProblem, Plan> {
  return {
    solve: solvePortfolio,
    experiment: (plan, options) => planExperiment(plan, without(options, ['x0', 'steps', 'time'], FOR_LQ)),
    policy(solution, point) {
      const [time, wealth] = coordinates(point, 'wealth', 'a portfolio plan', solution.horizon);
      const cash = solution.control(time, wealth).reduce((left, held) => left - held, wealth);
      const holdings = solution.holdingsAt(time, wealth);
      return withHidden({ time, wealth, holdings, cash, safeWealth: solution.safeWealth(time) }, { solution });
    },
    keyFigures: ({ lambda, terminalWealth: { mean, std }, riskFreeWealth }) => [
      ['lambda', lambda, agreement * Math.abs(lambda)],
      // A deviation that is tiny beside the expected gain has few right digits, and another release may give others.
      ['terminalWealth.std', std, agreement * Math.max(std, mean - riskFreeWealth)],
    ],
  };
}
