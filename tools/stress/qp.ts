/** Solves random degenerate, badly scaled QPs whose optimum is known, and a tenth as many that have none. */
import { grouped } from '@conelq/model';
import { Command } from 'commander';
import {
  ALLOWED,
  FAMILIES,
  faultInConflict,
  knownConflict,
  SCALINGS,
  solveKnown,
} from '../../packages/numerics/test/known-optimum.ts';

const MOST_FAULTS_SHOWN = 30;
/** One problem in this many is large. */
const LARGE_EVERY = 53;
const [MOST_VARIABLES, MOST_VARIABLES_IF_LARGE] = [12, 60];

const { count, first } = new Command('npm run stress:qp --')
  .option('--count <number>', 'how many problems with an optimum', Number, 100_000)
  .option('--first <seed>', 'the seed of the first problem', Number, 0)
  .parse()
  .opts<{ count: number; first: number }>();

type Recipe = Parameters<typeof solveKnown>;

function recipeOf(seed: number): Recipe {
  const family = FAMILIES[seed % FAMILIES.length];
  const scaling = SCALINGS[seed % SCALINGS.length];
  return [seed, family, scaling, seed % LARGE_EVERY === 0 ? MOST_VARIABLES_IF_LARGE : MOST_VARIABLES];
}

const worst = new Map<string, number>();

function faultInOptimum(recipe: Recipe): string | undefined {
  const { distance, residuals } = solveKnown(...recipe);
  const misses = Object.entries({ distance, ...residuals }).filter(([name, error]) => {
    worst.set(name, Math.max(worst.get(name) ?? 0, error));
    return !(error <= (name === 'distance' ? ALLOWED.distance : ALLOWED.residual));
  });
  return misses.map(([name, error]) => `${name} is off by ${error.toExponential(1)}`).join(', ') || undefined;
}

function run(what: string, problems: number, faultIn: (recipe: Recipe) => string | undefined): void {
  let faults = 0;
  for (let seed = first; seed < first + problems; seed++) {
    const recipe = recipeOf(seed);
    let fault: string | undefined;
    try {
      fault = faultIn(recipe);
    } catch (error) {
      fault = String(error);
    }
    if (fault && ++faults <= MOST_FAULTS_SHOWN) console.log(`seed ${seed} (${recipe[1]}, ${recipe[2]}): ${fault}`);
  }
  console.log(`${grouped(problems)} problems ${what}: ${grouped(faults)} wrong`);
  if (faults > 0 || !(problems > 0)) process.exitCode = 1;
}

run('with a known optimum', count, faultInOptimum);
for (const [name, error] of worst) console.log(`  worst ${name}: ${error.toExponential(1)}`);
run('with a conflict', Math.ceil(count / 10), (recipe) => faultInConflict(knownConflict(...recipe)));
