import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';

const PRELUDE = `
  import { lq, portfolio, type LqProblem } from '../src/index.ts';
  const three = lq().controls('a', 'b', 'c');
  const ready = three.dynamics({ B: [1, 2, 3] }).cost({ R: 1 });
  const pair = portfolio().assets('Stocks', 'Bonds');
  const covariance = [[1, 0], [0, 1]];
  const priced = pair.market({ drift: [1, 2], covariance });
  declare const list: number[], table: number[][], names: string[], loose: any;`;

const REJECTED = {
  'three.dynamics({ B: [1, 2] })': 'B has 2 entries but there are 3 controls',
  'three.dynamics({ B: (t) => [t, 2] })': 'B has 2 entries but there are 3 controls',
  'three.dynamics({ B: { times: [0, 1], values: [[1, 2, 3], [1]] } })': 'B has 1 entry but there are 3 controls',
  'three.dynamics({ B: [1, 2, 3], D: [[1], [2]] })': 'D has 2 rows but there are 3 controls',
  'lq().dynamics({ B: [1], C: [1, 2], D: [[1]] })': 'D has 1 column but there are 2 Brownian motions',
  'lq().dynamics({ B: [1, 2] }).cost({ S: [1, 2, 3] })': 'S has 3 entries but there are 2 controls',
  'three.dynamics({ A: 1 })': 'The dynamics need B',
  'ready.dynamics({ D: [[1], [2]] })': 'D has 2 rows but there are 3 controls',
  'lq().dynamics({ B: [1] }).dynamics({ A: 1 }).cost({ S: [1, 2] })': 'S has 2 entries but there is 1 control',
  'three.cost({ R: [1, 2] })': 'R has 2 entries but there are 3 controls',
  'three.cost({ R: [[1, 0, 0], [0, 1, 0]] })': 'R has 2 rows but there are 3 controls',
  'three.cost({ R: 1, Q: 1 })': "There is no coefficient of the cost named 'Q'",
  'three.bounds(0, [1, null])': 'upper has 2 entries but there are 3 controls',
  'three.cone([[1, 2]])': 'H has 2 columns but there are 3 controls',
  'three.inequalities([[1, 2, 3], [1, 2, 3]], [1, 2, 3])': 'd has 3 entries but there are 2 rows',
  'three.equalities([[1, 2]])': 'Heq has 2 columns but there are 3 controls',
  "three.nonNegative('a', 'z')": "There is no control named 'z'",
  'three.subjectTo(({ u }) => u.z.atMost(0))': "Property 'z' does not exist",
  "lq().controls('a').cost({ S: [1, 2] })": 'S has 2 entries but there is 1 control',
  'lq().horizon(1).build()': 'Call .dynamics() before .build()',
  'pair.horizon(1).build()': 'Call .market() before .build()',
  'ready.build()': 'Call .horizon() before .build()',
  'three.cost({ R: 1 }).horizon(1).build()': 'Call .dynamics() before .build()',
  'three.dynamics({ B: [1, 2, 3] }).horizon(1).build()': 'Call .cost() before .build()',
  "ready.cost({ q: (t) => t }).horizon('infinite').build()":
    'q varies with time, but an infinite horizon needs constant',
  "ready.horizon('infinite').dynamics({ B: [1, 2, (t) => t] }).build()": 'B varies with time',
  "ready.bounds({ times: [0, 1], values: [0, 1] }, 2).horizon('infinite').build()": 'lower varies with time',
  "ready.subjectTo(({ u, absX }) => u.a.atMost(absX.times((t) => t))).horizon('infinite').build()":
    'A constraint varies',
  'pair.market({ drift: [1, 2, 3], covariance })': 'drift has 3 entries but there are 2 assets',
  'pair.market({ drift: { Stocks: 1, Bonds: 2, Gold: 3 }, covariance })': "There is no asset named 'Gold'",
  'pair.market({ drift: { Stocks: 1 }, covariance })': "drift has no entry for 'Bonds'",
  'pair.market({ drift: [1, 2], covariance: [[1, 0], [0, 1], [0, 0]] })':
    'covariance has 3 rows but there are 2 assets',
  'pair.market({ drift: [1, 2] })': 'A market needs covariance or volatility',
  "priced.longOnly('Gold')": "There is no asset named 'Gold'",
  "priced.group(['Bonds', 'Gold'], { maxShare: 0.5 })": "There is no asset named 'Gold'",
  "portfolio().market({ drift: { A: 1, B: 2 }, covariance }).longOnly('C')": "There is no asset named 'C'",
  'priced.penalty([1, 2, 3])': 'penalty has 3 entries but there are 2 assets',
  'three.regimes({ calm: { switchTo: { strom: 1 } }, storm: {} })': "There is no regime named 'strom'",
  "three.regimes({ calm: { jumps: [{ rate: 1, next: 'strom' }] }, storm: {} })": "There is no regime named 'strom'",
  "three.regimes({ calm: {}, storm: {} }).regime('strom')": "There is no regime named 'strom'",
  "three.regime('strom').regimes({ calm: {}, storm: {} })": "There is no regime named 'strom'",
  "three.regimes({ calm: {} }).scenarios([{ B: list, next: 'clam' }])": "There is no regime named 'clam'",
  "three.jumps([{ rate: 1, next: 'clam' }]).regimes({ calm: {} })": "There is no regime named 'clam'",
  'three.regimes({ calm: { dynamics: { A: 1 }, switchto: {} } })': "There is no part of a regime named 'switchto'",
  'three.jumps([{ rate: 1, A: 2 }])': "There is no part of a jump named 'A'",
  'three.cost({ R: 1, N: [1, 2, 3] })': 'The cross cost is named S, not N',
  'pair.regimes({ bull: { switchTo: { baer: 1 } }, bear: {} })': "There is no regime named 'baer'",
  'priced.expect({ Gold: 0.1 })': "There is no asset named 'Gold'",
  'priced.maxWeight({ Gold: 0.1 })': "There is no asset named 'Gold'",
  'priced.wealth(1).horizon(1).build()': 'Call .target() before .build()',
};

const ACCEPTED = [
  'lq().dynamics({ A: 1, B: 1, D: 0.2 }).cost({ R: 1, S: 0.1, q: 1 }).horizon(1).build()',
  'lq().scenarios([{ A: 1, B: [1] }, { B: (t) => [t] }]).cost({ R: 1 }).discount(0.1).horizon(3).build()',
  "ready.regimes({ calm: { switchTo: { storm: 1 } }, storm: { cost: { q: 2 }, constraints: { lower: 0 } } }).regime('storm').horizon(1).build()",
  'ready.regimes(loose).regime(names[0]).jumps(loose).horizon(1).build()',
  'priced.wealth(1).goal(2).maxWeight({ Stocks: 0.6 }).maxWeight(0.9).payment(1, -1).horizon(3).build().measure',
  'pair.rate(0.02).regimes({ a: { drift: [1, 2], covariance } }).wealth(1).lambda(2).horizon(3).build()',
  'three.dynamics({ A: (t) => t, B: list, C: list, D: table }).cost({ R: table, S: list }).bounds(list, 1).horizon(1).build()',
  "lq().controls(...names).dynamics({ B: list }).cost({ R: list }).inequalities(table, list).horizon('infinite').build()",
  'lq().controls(...names).nonNegative(...names).subjectTo(({ u }) => u.x.atMost(0))',
  "lq().dynamics({ A: loose.A, B: loose.B, D: loose.D }).cost({ R: loose.R }).bounds(loose, loose).horizon('infinite').build()",
  "lq().dynamics(loose).cost(loose).horizon('infinite').build()",
  'three.dynamics({ B: [1, (t) => 2 * t, 3], C: [1, 2], D: [[1, 2], [3, 4], [5, 6]] })',
  'three.cost({ R: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], q: { times: [0, 1], values: [1, 2], interpolation: "linear" } })',
  "ready.subjectTo(({ u, absX }) => [u.a.plus(u.b).atMost(absX.times(0.6)), u.c.atLeast(0)]).horizon('infinite').build()",
  "ready.cost({ q: (t) => t }).cost({ q: 1 }).horizon('infinite').build() satisfies LqProblem<'infinite'>",
  'ready.dynamics({ A: 1 }).dynamics({ C: [1], D: [[1], [2], [3]] }).horizon(1).build()',
  'ready.horizon(2).build() satisfies LqProblem<number>',
  'portfolio().market({ assets: names, drift: list, covariance: table, observations: 3 }).longOnly("any").penalty(list)',
  'pair.market({ rate: (t) => t, drift: (t) => ({ Stocks: t, Bonds: 1 }), volatility: [[1, 0, 0], [0, 1, 1]] })',
  'pair.market({ drift: loose, covariance: loose })',
  'pair.market({ drift: { times: [0, 1], values: [[1, 2], [2, 3]] }, covariance })',
  'priced.longOnly(...names).wealth(1).target(2).horizon(1).build().assets satisfies readonly ("Stocks" | "Bonds")[]',
];

const programs = [...Object.keys(REJECTED), ...ACCEPTED];
const errors = new Map(programs.map((program) => [program, '']));

beforeAll(() => {
  const path = join(import.meta.dirname, 'programs.ts');
  // One program a line, so that an error's line says whose it is.
  const text = programs.map((program) => `void (() => ${program});\n`).join('') + PRELUDE;
  const { config } = ts.readConfigFile(join(import.meta.dirname, '../../../tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile;
  host.readFile = (name) => (name === path ? text : readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path)!;
  for (const { start, messageText } of ts.getPreEmitDiagnostics(program, file)) {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n');
    const source = programs[file.getLineAndCharacterOfPosition(start!).line];
    if (!source) throw new Error(`The prelude does not compile: ${message}`);
    errors.set(source, errors.get(source) + message);
  }
});

describe('the compiler', () => {
  it.each(Object.entries(REJECTED))('rejects %s', (program, sentence) => {
    expect(errors.get(program)).toContain(sentence);
  });

  it.each(ACCEPTED)('accepts %s', (program) => {
    expect(errors.get(program)).toBe('');
  });
});
