import ts from 'typescript';
import { TypeComparison } from './type-breaks.ts';

/** The exported types that a program fills in. The others describe what it receives. */
const INPUT = /Options$|^(Cost|Dynamics|Market|PlanTerms|Policy|PriceFile|Reportable|Schedule|Solver|Subject)$/;

/** What would break a program that imports the module `released` and is given `today` in its place. */
export function exportBreaks(program: ts.Program, released: string, today: string): string[] {
  const checker = program.getTypeChecker();
  const comparison = new TypeComparison(checker);

  function read(path: string): { types: Map<string, ts.Type>; values: ts.Type } {
    const file = program.getSourceFile(path);
    const module = file && checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${path} is not a module of the program.`);
    const types = checker.getExportsOfModule(module).flatMap((symbol): [string, ts.Type][] => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return target.flags & ts.SymbolFlags.Type ? [[symbol.name, checker.getDeclaredTypeOfSymbol(target)]] : [];
    });
    return { types: new Map(types), values: checker.getTypeOfSymbol(module) };
  }

  const [before, after] = [read(released), read(today)];
  const types = [...before.types].flatMap(([name, type]) => {
    const current = after.types.get(name);
    const lines = current ? comparison.breaks(type, current, INPUT.test(name) ? 'in' : 'out') : [' is gone'];
    return lines.map((line) => name + line);
  });
  return [...comparison.breaks(before.values, after.values, 'out').map((line) => line.slice(1)), ...types];
}
