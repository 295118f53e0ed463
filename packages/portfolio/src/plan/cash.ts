import { ConelqError, type EventsPlanProblem, type PortfolioProblem } from '@conelq/model';
import { integral } from '@conelq/solver';

/** What becomes of wealth and contributions that stay in cash. */
export interface CashAccount {
  /** The terminal wealth from cash and contributions alone. */
  readonly riskFreeWealth: number;
  /** Today's wealth plus all contributions, without interest. */
  readonly paidIn: number;
  /** ρ(t): the value at `t` of one unit at the horizon. */
  discount(t: number): number;
  /** P(t)/ρ(t): what the contributions after `t` are worth at the horizon. */
  pending(t: number): number;
}

/** What paying in at unit rate for `time` comes to, when the balance grows at `rate`. */
export function annuity(rate: number, time: number): number {
  return rate * time === 0 ? time : Math.expm1(rate * time) / rate;
}

/** What a plan says of cash. */
type Terms = ReturnType<PortfolioProblem['cashFlows']> & Pick<PortfolioProblem, 'horizon' | 'wealth'>;

type Flows = Omit<CashAccount, 'riskFreeWealth'>;

function constantFlows(problem: Terms): Flows {
  const { horizon } = problem;
  const { rate, contribution } = problem.at(0);
  return {
    paidIn: problem.wealth + contribution * horizon,
    discount: (t) => Math.exp(-rate * (horizon - t)),
    pending: (t) => (contribution === 0 ? 0 : contribution * annuity(rate, horizon - t)),
  };
}

function varyingFlows(problem: Terms): Flows {
  const { horizon } = problem;
  const after = (rate: (t: number) => number): ((t: number) => number) => {
    const until = integral(rate, problem);
    const total = until(horizon);
    return (t) => total - until(t);
  };
  const interest = after((t) => problem.at(t).rate);
  return {
    paidIn: problem.wealth + after((t) => problem.at(t).contribution)(0),
    discount: (t) => Math.exp(-interest(t)),
    pending: after((t) => problem.at(t).contribution * Math.exp(interest(t))),
  };
}

/** In discrete time a step earns its own rate, and its contribution is paid at its end. */
function steppedFlows(problem: Terms): Flows {
  const { horizon } = problem;
  const [interest, pending] = [new Float64Array(horizon + 1), new Float64Array(horizon + 1)];
  let paidIn = problem.wealth;
  for (let k = horizon - 1; k >= 0; k--) {
    const { rate, contribution } = problem.at(k);
    interest[k] = interest[k + 1] + rate;
    pending[k] = pending[k + 1] + contribution * Math.exp(interest[k + 1]);
    paidIn += contribution;
  }
  return { paidIn, discount: (t) => Math.exp(-interest[t]), pending: (t) => pending[t] };
}

function flowsOf(problem: PortfolioProblem & Partial<Pick<EventsPlanProblem, 'time'>>): Flows {
  const terms = { ...problem.cashFlows(), horizon: problem.horizon, wealth: problem.wealth };
  if (problem.time === 'discrete') return steppedFlows(terms);
  return terms.variation === 'none' ? constantFlows(terms) : varyingFlows(terms);
}

export function cashAccount(problem: PortfolioProblem): CashAccount {
  const flows = flowsOf(problem);
  const riskFreeWealth = problem.wealth / flows.discount(0) + flows.pending(0);
  if (!Number.isFinite(riskFreeWealth) || !Number.isFinite(flows.discount(0))) {
    throw new ConelqError(
      'OVERFLOW',
      'Interest over the horizon takes wealth outside the range of double precision. Check that market.rate is a ' +
        'fraction, such as 0.03 for 3%, and that it has the time unit of the horizon.',
      { field: 'market.rate' },
    );
  }
  return { ...flows, riskFreeWealth };
}
