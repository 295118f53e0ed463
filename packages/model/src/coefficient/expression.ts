import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from 'mathjs';
import { ConelqError } from '../messages/errors.ts';
import { LIMITS } from '../limits.ts';
import { count, fieldError, quote } from '../messages/messages.ts';
import type { ExpressionCompiler } from './coefficient.ts';

type Term = (t: number) => number;
type Operation = (...operands: number[]) => number;

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

const OPERATORS = new Map<string, Operation>([
  ['add', (a, b) => a + b],
  ['subtract', (a, b) => a - b],
  ['multiply', (a, b) => a * b],
  ['divide', (a, b) => a / b],
  ['pow', Math.pow],
  ['unaryMinus', (a) => -a],
  ['unaryPlus', (a) => a],
]);

/** The functions that an expression may call. `min` and `max` take two or more arguments. */
export const EXPRESSION_FUNCTIONS = [
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const),
  ...(['exp', 'log', 'log10', 'log2', 'sqrt', 'pow', 'abs', 'min', 'max'] as const),
];

const ALLOWED = `Allowed: numbers, t, pi, e, + - * / ^ and ${EXPRESSION_FUNCTIONS.join(', ')}.`;

/** A number with a percent sign that is not a remainder's. mathjs would read `a + 2%` as `1.02·a`. */
const PERCENTAGE = /(?<![\w.])(\d+\.?\d*|\.\d+)\s*%(?!\s*[\w.(])/g;
const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?;?$/i;

/** One number or percentage, and nothing else. */
const LITERAL = /^ *[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+| *%)? *$/i;

/** The value of text that needs no parser, such as `0.25%`. */
export function literalValue(text: string): number | undefined {
  return text.length <= LIMITS.expressionLength && LITERAL.test(text) ? Number(text.replace(/ *%/, 'e-2')) : undefined;
}

/** Whether the text is a list that lacks its commas. YAML reads `[1 -2]` as one entry, which would then be -1. */
function isBareList(text: string): boolean {
  const words = text.trim().split(/\s+/);
  return words.length > 1 && words.every((word) => PLAIN_NUMBER.test(word));
}

/** Whether a division meets a product with no sign. mathjs reads `1/2pi` as `pi/2`, but `t/2pi` as `t/(2·pi)`. */
function isAmbiguous(node: MathNode): boolean {
  const { fn, implicit, args } = node as OperatorNode;
  const [left, right] = args as Partial<OperatorNode>[];
  return implicit ? left.fn === 'divide' : fn === 'divide' && right.implicit === true;
}

/** mathjs only parses. Evaluating by this walk means that nothing outside the allow-list can run. */
function compileTree(root: MathNode, refuse: (reason: string) => ConelqError): number | Term {
  let mentionsTime = false;

  function apply(operation: Operation, operands: MathNode[]): Term {
    const terms = operands.map(walk);
    const [a, b] = terms;
    if (terms.length === 1) return (t) => operation(a(t));
    return terms.length === 2 ? (t) => operation(a(t), b(t)) : (t) => operation(...terms.map((term) => term(t)));
  }

  function symbol({ name }: SymbolNode): Term {
    const value = CONSTANTS.get(name);
    if (value !== undefined) return () => value;
    if (name !== 't') throw refuse(`uses the unknown name ${quote(name)}. ${ALLOWED}`);
    mentionsTime = true;
    return (t) => t;
  }

  function call({ fn, args }: FunctionNode): Term {
    const name = EXPRESSION_FUNCTIONS.find((known) => fn.type === 'SymbolNode' && known === fn.name);
    if (!name) throw refuse(`calls ${quote(fn.toString())}, which is not allowed. ${ALLOWED}`);
    const wanted = Math[name].length;
    if (name === 'min' || name === 'max' ? args.length < wanted : args.length !== wanted) {
      throw refuse(`gives ${name} ${count(args.length, 'argument')}, but it takes ${wanted}.`);
    }
    return apply(Math[name], args);
  }

  function walk(node: MathNode): Term {
    if (node.type === 'ParenthesisNode') return walk((node as ParenthesisNode).content);
    if (node.type === 'SymbolNode') return symbol(node as SymbolNode);
    if (node.type === 'FunctionNode') return call(node as FunctionNode);
    const { value } = node as ConstantNode;
    if (node.type === 'ConstantNode' && typeof value === 'number') return () => value;
    const operation = node.type === 'OperatorNode' && OPERATORS.get((node as OperatorNode).fn);
    if (operation && isAmbiguous(node))
      throw refuse('can be read in two ways. Use brackets, as in 1/(2*t) or (1/2)*t.');
    if (operation) return apply(operation, (node as OperatorNode).args);
    throw refuse(`contains ${quote(node.toString())}, which is not allowed. ${ALLOWED}`);
  }

  const term = walk(root);
  return mentionsTime ? term : term(0);
}

/** Loads mathjs, which is slow to import: call this only for a file that has expressions. */
export async function loadExpressionCompiler(): Promise<ExpressionCompiler> {
  const { parse } = await import('./parser.ts');
  return (text, field) => {
    if (text.length > LIMITS.expressionLength) {
      const limit = count(LIMITS.expressionLength, 'character');
      throw fieldError('LIMIT_EXCEEDED', field, `has ${count(text.length, 'character')}, past the limit of ${limit}.`);
    }
    const refuse = (reason: string): ConelqError =>
      fieldError('INVALID_EXPRESSION', field, `must be a number or an expression in t, but ${quote(text)} ${reason}`);
    if (!text.trim()) throw refuse('is empty.');
    if (isBareList(text)) throw refuse('is several numbers. Put commas between the entries of a list.');
    const arithmetic = text.replace(PERCENTAGE, '($1e-2)');
    if (arithmetic.includes('%')) throw refuse('has a % that does not end a plain number, as it does in 2.5%.');
    try {
      return compileTree(parse(arithmetic), refuse);
    } catch (error) {
      if (error instanceof ConelqError) throw error;
      throw refuse(
        error instanceof RangeError ? 'is nested too deeply.' : `does not parse: ${(error as Error).message}.`,
      );
    }
  };
}
