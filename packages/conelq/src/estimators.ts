import type { EstimateOptions } from '@conelq/market/estimate';
import type { FindTerms, GoalTerms, PlanTerms } from '@conelq/portfolio';

/**
 * The estimators that `conelq plan` takes for some terms unless it is told others. A goal gets those that admit their
 * error, since a plan for it would otherwise bet on past winners.
 */
export function estimatorsFor({
  goal,
  find,
}: Partial<PlanTerms> & GoalTerms & FindTerms): Pick<EstimateOptions, 'covariance' | 'drift'> {
  return goal === undefined && find === undefined ? {} : { covariance: 'correlation', drift: 'prior' };
}
