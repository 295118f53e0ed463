import stationary from '../../../../examples/example1-stationary.yaml?raw';
import finite from '../../../../examples/example1.yaml?raw';
import industries from '../../../../examples/example2.yaml?raw';
import history from '../../../../examples/from-history.yaml?raw';
import discrete from '../../../../examples/li-ng.yaml?raw';
import regimes from '../../../../examples/regimes.yaml?raw';
import goal from '../../../../examples/retiree.yaml?raw';
import jumps from '../../../../examples/sepp.yaml?raw';
import capped from '../../../../examples/three-assets.yaml?raw';
import { EXAMPLE_PRICES } from '../plan/example-prices.ts';
import { ProblemText } from './document.ts';

/** A problem, with the price files that it may name. */
export interface Source {
  readonly problem: ProblemText;
  readonly files: readonly File[];
}

function example(title: string, text: string, files: readonly File[] = []): Source & { readonly title: string } {
  // The line that points an editor to the schema holds only inside the package.
  return { title, files, problem: new ProblemText(text.replace(/^# yaml-language-server.*\n/, '')) };
}

/** The same control problem with no end, and so with no cost at the end. */
const forEver = (text: string): string =>
  new ProblemText(text).with(['horizon'], 'infinite').with(['cost', 'qT'], undefined).text;

export const EXAMPLES = [
  example('Bounded control, finite horizon', finite),
  example('Bounded control, infinite horizon', stationary),
  example('A target, without short sales', industries),
  example('A target, with a cap on borrowing', capped),
  example('A target, from a price file', history, [EXAMPLE_PRICES]),
  example('A goal: spending in retirement', goal),
  example('Regimes, finite horizon', regimes),
  example('Regimes, infinite horizon', forEver(regimes)),
  example('A market that jumps', jumps),
  example('A market in discrete time', discrete),
];
