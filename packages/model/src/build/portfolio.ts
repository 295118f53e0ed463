import { deepFreeze, derive, jointVariation } from '../coefficient/coefficient.ts';
import type { Coefficient, ExpressionCompiler } from '../coefficient/coefficient.ts';
import { coefficientReader, type Reader } from '../coefficient/reader.ts';
import { scalar } from '../coefficient/shapes.ts';
import type { PortfolioFile } from '../file/format.ts';
import { checkMarketRegime, type MarketRegimeSpec, type PortfolioSpec } from '../file/portfolio-schema.ts';
import { asFile, asStated } from '../file/snapshot.ts';
import { fieldError, listNames, requireNumber } from '../messages/messages.ts';
import type { PlanFamily, PortfolioData, PortfolioProblem } from '../problem/base.ts';
import type { Regime, WithEvents } from '../problem/events.ts';
import { beliefsOf, outlookOf } from './beliefs.ts';
import { familyOf } from './combinations.ts';
import { coneRows, longAssets } from './cone.ts';
import { controlCost, costAdder, type ControlCost } from './cost.ts';
import { changedTerms, goalBlocks, goalLimits, goalTerms } from './goal.ts';
import { assetsOf, rateOf, returnsOf, type Returns, type Setting } from './market.ts';
import { castOf, requireRoom, withRegimes } from './regimes.ts';
import { blocksOf, gatherRows, type RowGroup } from './rows.ts';
import { checkedOverTime } from './timeline.ts';

/** All of a plan that is costly to check, and that its wealth, aim and contribution leave as it is. */
interface Ground extends Setting, RowGroup {
  readonly family: PlanFamily;
  readonly returns: readonly Coefficient<Returns>[];
  /** The members of the problem that follow from it. */
  readonly members: Pick<PortfolioProblem, 'assets' | 'constantMarket'>;
}

/** The families that are solved on a grid of wealth: the key that chooses each, and how to do without it. */
const ON_A_GRID: Partial<Record<PlanFamily, readonly [field: string, remedy: string]>> = {
  capped: ['constraints.maxLeverage', 'drop the cap'],
  goal: ['goal', 'give target in place of goal'],
};

function refuse(family: PlanFamily, needs: string, found: string, change: string): void {
  const [field, remedy] = ON_A_GRID[family] ?? [];
  if (field) throw fieldError('UNSUPPORTED', field, `needs ${needs}, but ${found}. Change ${change}, or ${remedy}.`);
}

function hasPenalty({ diagonal, matrix }: ControlCost): boolean {
  return diagonal ? diagonal.some((entry) => entry !== 0) : matrix().some((row, i) => row[i] !== 0);
}

function groundOf(spec: PortfolioSpec, read: Reader): Ground {
  const family = familyOf(spec);
  const cast = castOf<MarketRegimeSpec>(spec.market, 'market.', checkMarketRegime, read);
  const columns = assetsOf(spec.market, cast.regimes[0], read);
  const { names } = columns;
  if (family === 'events-plan') requireRoom(cast, names.length, read.isDiscrete);
  const blocks = family === 'goal' ? goalBlocks(spec) : blocksOf(spec.constraints);
  const cone = gatherRows(blocks, (block, path) => coneRows(block, path, columns));
  const long = new Set(blocks.flatMap(([block, path]) => longAssets(block, path, names)));
  const shortable = names.filter((_, i) => !long.has(i));
  const beliefs = beliefsOf(spec.market, columns);
  const [rate, penalty] = [rateOf(cast, read, beliefs), controlCost(spec.penalty, 'penalty', columns)];
  // A history states its error as a whole matrix, where a person gives a number or a list.
  const { driftError } = spec.market;
  const isEstimated = Array.isArray(driftError) && Array.isArray(driftError[0]);
  const setting = {
    ...columns,
    cast,
    beliefs,
    isEstimated,
    rate,
    penalty,
    isLongOnly: !shortable.length || Boolean(spec.mixes),
  };
  const returns = cast.regimes.map((_, i) => returnsOf(i, setting));
  const constantMarket = jointVariation([rate, penalty, cone.rows, ...returns]).variation === 'none';

  if (family === 'capped' && shortable.length) {
    refuse(family, 'long-only holdings', `${listNames(shortable)} may be sold short`, 'longOnly to true');
  }
  if (!constantMarket)
    refuse(family, 'a constant market', 'the market, penalty or constraints vary with time', 'that data');
  if (hasPenalty(penalty.at(0))) refuse(family, 'no penalty', 'there is one', 'penalty to 0');
  const members = {
    assets: names,
    constantMarket,
    ...beliefs,
    ...(spec.market.outlook && outlookOf(spec.market, columns, beliefs, returns[cast.start].at(0).covariance)),
    ...(family === 'capped' && { maxLeverage: Math.min(...blocks.flatMap(([block]) => block.maxLeverage ?? [])) }),
    ...(family === 'goal' && goalLimits(spec, blocks, columns)),
  };
  return { ...setting, ...cone, family, returns, members };
}

function contributionOf(spec: PortfolioSpec, family: PlanFamily, read: Reader): Coefficient<number> {
  if (family === 'capped' && spec.wealth < 0)
    refuse(family, 'a wealth of zero or more', `it is ${spec.wealth}`, 'wealth');
  return derive([read(spec.contribution ?? 0, 'contribution', scalar)], ([paid]) => {
    if (family === 'capped' && paid < 0) {
      refuse(family, 'no withdrawals', `the contribution is ${paid}`, 'target to goal, which plans for withdrawals');
    }
    return paid;
  });
}

function regimesOf(ground: Ground, contribution: Coefficient<number>, read: Reader): Regime<PortfolioData>[] {
  const { family, cast, rate, penalty, rows, constraints } = ground;
  return ground.returns.map((returns, i) => {
    const withCost = costAdder('penalty');
    const data = derive([rate, returns, penalty, contribution, rows], ([rate, now, R, contribution, rows]) => {
      const { drift, covariance, events } = now;
      const plain = { rate, drift, covariance, diagonalPenalty: R.diagonal, contribution, rows };
      return withCost(family === 'events-plan' ? { ...plain, events } : plain, R) as WithEvents<PortfolioData>;
    });
    return { name: cast.regimes[i].name, qT: 1, constraints, ...checkedOverTime(data, read.horizon) };
  });
}

function problemOn(ground: Ground, first: PortfolioSpec, compile?: ExpressionCompiler): PortfolioProblem {
  const { family, cast, members } = ground;
  const read = coefficientReader(first, compile);
  const paid = contributionOf(first, family, read);
  const regimes = regimesOf(ground, paid, read);
  const cashFlows: PortfolioProblem['cashFlows'] = () =>
    checkedOverTime(
      derive([ground.rate, paid], ([rate, contribution]) => ({ rate, contribution })),
      read.horizon,
    );
  const { name: _name, qT: _qT, ...timeline } = regimes[cast.start];
  const warnings = [...new Set([...ground.read.warnings, ...read.warnings])];

  const aimed = (spec: PortfolioSpec): PortfolioProblem => {
    const { horizon, wealth, target, goal, lambda, timeUnit } = spec;
    const { lambda: _lambda, ...rest } = spec;
    const forGoal = family === 'goal' && {
      ...goalTerms(spec),
      withTerms: (terms: Parameters<typeof changedTerms>[1]) => problemOn(ground, changedTerms(spec, terms), compile),
    };
    return deepFreeze({
      kind: 'portfolio',
      family,
      horizon,
      wealth,
      target: requireNumber('target', target ?? goal ?? lambda),
      ...(lambda !== undefined && { lambda }),
      ...(timeUnit && { timeUnit }),
      ...members,
      ...forGoal,
      ...(family === 'events-plan' ? withRegimes(regimes, cast.start, read) : timeline),
      cashFlows,
      withTarget: (aim: number) => aimed({ ...rest, [forGoal ? 'goal' : 'target']: aim }),
      warnings,
      stated: () => asStated(spec, compile),
      toJSON: () => asFile<PortfolioFile>(spec),
    });
  };
  return aimed(first);
}

/** The frozen problem that `spec` states. The DSL and problem files both end here. */
export function portfolioProblem(spec: PortfolioSpec, compile?: ExpressionCompiler): PortfolioProblem {
  return problemOn(groundOf(spec, coefficientReader(spec, compile)), spec, compile);
}
