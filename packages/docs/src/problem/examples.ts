import stationary from '../../../../examples/example1-stationary.yaml?raw';
import finite from '../../../../examples/example1.yaml?raw';
import industries from '../../../../examples/example2.yaml?raw';
import history from '../../../../examples/from-history.yaml?raw';
import prices from '../../../../examples/prices.csv?raw';
import savings from '../../../../examples/three-assets.yaml?raw';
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

export const EXAMPLES = [
  example('Bounded control (the paper’s Example 1)', finite),
  example('The same on an infinite horizon', stationary),
  example('Six industries (the paper’s Example 2)', industries),
  example('Saving without borrowing', savings),
  example('A plan from a price file', history, [new File([prices], 'prices.csv')]),
];
