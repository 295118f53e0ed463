import { ConelqError, type PortfolioProblem } from '@conelq/model';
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

type Flows = Omit<CashAccount, 'riskFreeWealth'>;

function constantFlows(problem: PortfolioProblem): Flows {
  const { horizon } = problem;
  const { rate, contribution } = problem.at(0);
  return {
    paidIn: problem.wealth + contribution * horizon,
    discount: (t) => Math.exp(-rate * (horizon - t)),
    pending: (t) => (contribution === 0 ? 0 : contribution * annuity(rate, horizon - t)),
  };
}

function varyingFlows(problem: PortfolioProblem): Flows {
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

export function cashAccount(problem: PortfolioProblem): CashAccount {
  const flows = problem.variation === 'none' ? constantFlows(problem) : varyingFlows(problem);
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
