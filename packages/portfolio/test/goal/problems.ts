import { buildProblem, type GoalProblem, type Measure } from '@conelq/model';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solvePortfolio, type GoalFigures, type GoalPlan } from '../../src/index.ts';

const FOLDER = join(import.meta.dirname, '../../../../test/fixtures/goal');

export const goalFile = (name: string) => JSON.parse(readFileSync(join(FOLDER, `${name}.json`), 'utf8'));

export const GOAL_CASES = readdirSync(FOLDER)
  .filter((file) => !file.endsWith('.expected.json'))
  .map((file) => file.replace(/\.json$/, ''));

export const problemOf = (file: any) => buildProblem(file) as GoalProblem;

export const solved = (file: any) => solvePortfolio(problemOf(file)) as GoalPlan;

/** Three assets, ten years, 100,000 and a goal of 190,000, on yearly dates, with some keys replaced. */
export const yearly = (changes: any = {}) => ({ ...goalFile('shortfall'), rebalance: 10, ...changes });

/** The figure that a measure makes least. */
export const lossOf = (measure: Measure, figures: GoalFigures) =>
  ({ chance: 1 - figures.chance, shortfall: figures.shortfall, 'squared-shortfall': figures.rmsShortfall })[measure];

export const errorIn = ({ measure, gridError }: GoalPlan) =>
  measure === 'chance' ? gridError.chance : lossOf(measure, gridError);
