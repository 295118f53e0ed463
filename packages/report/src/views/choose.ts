import { isMap, unexpected } from '@conelq/model';
import type { Reportable } from '../types.ts';
import type { Context, View } from '../view.ts';
import { backtestView } from './backtest.ts';
import { frontierView } from './frontier.ts';
import { finiteView, stationaryView } from './lq.ts';
import { planView } from './plan.ts';
import { lqSimulationView, planSimulationView } from './simulation.ts';
import { verificationView } from './verification.ts';

export function viewOf(result: Reportable, context: Context): View {
  if (isMap(result as unknown)) {
    if ('checks' in result) return verificationView(result);
    if (result.kind === 'frontier') return frontierView(result);
    if (result.kind === 'backtest') return backtestView(result);
    if (result.kind === 'simulation') {
      return result.problemKind === 'lq' ? lqSimulationView(result, context) : planSimulationView(result, context);
    }
    // A problem has the same `kind` as its solution, and so has a copy of a solution, which has lost its methods.
    if (typeof result.control === 'function') {
      if (result.kind === 'portfolio') return planView(result, context);
      return result.horizon === 'infinite' ? stationaryView(result, context) : finiteView(result, context);
    }
  }
  const expected = 'what solve, frontier, simulate, backtest or verify returned (a solution itself, not a copy of it)';
  throw unexpected('result', expected, result);
}
