import { planExperiment, type Plan, type PlanSimulation } from '@conelq/portfolio';

/** Enough to give a chance to within a percentage point, in a fraction of a second unless hundreds of assets are held. */
const PATHS = 2_500;
const PREMIUM_SCALES = [0.5, 0];

/** What becomes of a plan when assets earn only `premiumScale` times their estimated return over cash. */
export type Stress = Pick<PlanSimulation, 'premiumScale' | 'paths' | 'rebalance' | 'terminalWealth' | 'trading'>;

/** The theory takes the estimated drifts for true, and they are the least certain part of it. */
export function stresses(plan: Plan, report: (done: number, total: number) => void): Stress[] {
  return (plan.cashOnly ? [] : PREMIUM_SCALES).map((premiumScale, k, { length }) => {
    const onProgress = (done: number): void => report(k * PATHS + done, length * PATHS);
    const experiment = planExperiment(plan, { paths: PATHS, premiumScale, onProgress });
    const { paths, rebalance, terminalWealth, trading } = experiment.run();
    return { premiumScale, paths, rebalance, terminalWealth, trading };
  });
}
