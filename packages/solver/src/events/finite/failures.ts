import { ConelqError, short } from '@conelq/model';
import { branchName, type EventSystem } from '../system.ts';

const REMEDY = 'Raise cost.R or cost.qT, or shorten the horizon';

function illPosed({ horizon }: EventSystem, time: number, cause: string): ConelqError {
  const left = horizon - time;
  const remedy = left > 0 ? `${REMEDY} to less than ${short(left)}.` : 'Raise cost.R or cost.qT.';
  const message = `The indefinite problem is not well posed from t = ${short(time)} back: ${cause}. ${remedy}`;
  return new ConelqError('NOT_DEFINITE', message, { field: 'cost.R', time });
}

/** The error for an Ω that stops being positive definite on the way back from the horizon. */
export function definitenessLost(system: EventSystem, branch: number, time: number): ConelqError {
  const hasEvents = system.regimes.some((regime) => regime.at(0).events.length > 0);
  const matrix = system.time === 'discrete' ? "R + E[G·BB']" : `R + G·DD'${hasEvents ? " + Σ rate·G·FF'" : ''}`;
  return illPosed(system, time, `${matrix} is no longer positive definite for ${branchName(system, branch)}`);
}

/** The error for a G that falls to minus infinity. */
export function unboundedBelow(system: EventSystem, branch: number, time: number): ConelqError {
  return illPosed(system, time, `the cost has no lower bound for ${branchName(system, branch)}`);
}
