import { ConelqError, money, short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { LqSolution } from '@conelq/solver';
import { Command } from 'commander';
import { readSolution } from '../files/documents.ts';
import { examples, moneyOption, numberOption } from '../options.ts';
import { addOutputOptions, deliver, type Output, type OutputFlags } from '../output.ts';
import { holdingsTable } from '../summary/plan.ts';
import { table } from '../terminal/table.ts';

interface PolicyFlags extends OutputFlags {
  readonly time?: number;
  readonly state?: number;
  readonly wealth?: number;
}

function controlOutput(solution: LqSolution, time: number, state: number): Output {
  const { controls } = solution;
  const [control, value] = [solution.control(time, state), solution.costToGo(time, state)];
  return {
    result: { time, state, controls, control, value },
    summary: () => [
      `At t = ${time} and x = ${state} the optimal control is`,
      ...table(controls.map((name, i) => [name, short(control[i])])),
      `The expected cost from there is ${short(value)}.`,
    ],
  };
}

function holdingsOutput(plan: Plan, time: number, wealth: number): Output {
  const control = plan.control(time, wealth);
  const cash = control.reduce((left, held) => left - held, wealth);
  const safeWealth = plan.safeWealth(time);
  const ahead = `This is above ${money(safeWealth)}, from which cash alone reaches λ. The plan counts any more as variance.`;
  return {
    result: { time, wealth, holdings: plan.holdingsAt(time, wealth), cash, safeWealth },
    summary: () => [
      `At t = ${time} with a wealth of ${money(wealth)}, hold`,
      ...holdingsTable(plan, control, wealth),
      ...(wealth > safeWealth && !plan.cashOnly ? [ahead] : []),
    ],
  };
}

async function run(file: string, flags: PolicyFlags): Promise<void> {
  const solution = await readSolution(file);
  const [wanted, other] = solution.kind === 'lq' ? (['state', 'wealth'] as const) : (['wealth', 'state'] as const);
  const level = flags[wanted];
  if (level === undefined || flags[other] !== undefined) {
    const kind = solution.kind === 'lq' ? 'a linear-quadratic solution' : 'a portfolio plan';
    throw new ConelqError('USAGE', `${file} is ${kind}: give --${wanted}${other in flags ? `, not --${other}` : ''}.`);
  }
  const time = flags.time ?? (solution.horizon === 'infinite' ? 0 : undefined);
  if (time === undefined) throw new ConelqError('USAGE', `Give --time, from 0 to ${solution.horizon}.`);
  await deliver(
    flags,
    solution.kind === 'lq' ? controlOutput(solution, time, level) : holdingsOutput(solution, time, level),
  );
}

export function policyCommand(): Command {
  const command = new Command('policy')
    .description('give the control of a saved solution at a time and state')
    .argument('<solution>', 'a file saved by --out')
    .option('--time <t>', 'the time, from 0 to the horizon; not needed on an infinite one', numberOption)
    .option('--state <x>', 'the state, for a linear-quadratic problem', numberOption)
    .option('--wealth <x>', 'the wealth, for a portfolio', moneyOption);
  return addOutputOptions(command)
    .addHelpText(
      'after',
      examples('policy solution.json --time 0.05 --state -2', 'policy plan.json --time 2.5 --wealth 120_000'),
    )
    .action(run);
}
