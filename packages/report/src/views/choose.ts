import { fieldError, isMap, unexpected } from '@conelq/model';
import type { Reportable } from '../types.ts';
import type { Context, View } from '../view.ts';
import { backtestView } from './backtest.ts';
import { frontierView } from './frontier.ts';
import { finiteView, stationaryView } from './lq.ts';
import { planView } from './plan.ts';
import { lqSimulationView, planSimulationView } from './simulation.ts';
import { verificationView } from './verification.ts';

const EXPECTED = 'what solve, frontier, simulate, backtest or verify returned (a solution itself, not a copy of it)';

/** A problem has the same `kind` as its solution, and so has a copy of a solution, which has lost its methods. */
function isReportable(result: unknown): boolean {
  if (!isMap(result)) return false;
  if ('checks' in result) return Array.isArray(result.checks) && isMap(result.counts);
  if (result.kind === 'frontier') return Array.isArray(result.points);
  if (result.kind === 'backtest') return Array.isArray(result.windows);
  if (result.kind === 'simulation') return isMap(result.bands);
  return typeof result.control === 'function';
}

export function viewOf(result: Reportable, context: Context): View {
  if (result instanceof Promise) throw fieldError('INVALID_VALUE', 'result', 'is a promise: await it first.');
  if (!isReportable(result)) throw unexpected('result', EXPECTED, result);
  if ('checks' in result) return verificationView(result);
  if (result.kind === 'frontier') return frontierView(result);
  if (result.kind === 'backtest') return backtestView(result);
  if (result.kind === 'simulation') {
    return result.problemKind === 'lq' ? lqSimulationView(result, context) : planSimulationView(result, context);
  }
  if (result.kind === 'portfolio') return planView(result, context);
  return result.horizon === 'infinite' ? stationaryView(result, context) : finiteView(result, context);
}
