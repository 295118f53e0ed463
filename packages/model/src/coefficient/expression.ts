import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from 'mathjs';
import { ConelqError } from '../messages/errors.ts';
import { LIMITS } from '../limits.ts';
import { count, fieldError, quote } from '../messages/messages.ts';
import { applied, isOperator } from '../features/applied.ts';
import { numberTerm, TIME, type Operation, type Term } from '../features/term.ts';
import { treeFeatures } from '../features/tree.ts';
import type { Expression, ExpressionCompiler, Features } from './coefficient.ts';

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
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
function literalValue(text: string): number | undefined {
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

/** The operand with which a product or a negation ends. */
function lastFactor(node: MathNode): MathNode {
  const { fn, args } = node as Partial<OperatorNode>;
  return args && (fn === 'multiply' || fn === 'unaryMinus') ? lastFactor(args[args.length - 1]) : node;
}

/** Whether t follows a power as if it were part of the exponent. `e^-2t` is `(e^-2)·t`, and so is `e^-2*t`. */
function trailsExponent(node: OperatorNode): boolean {
  const [power, next] = [lastFactor(node.args[0]) as Partial<OperatorNode>, node.args[1] as Partial<SymbolNode>];
  if (node.fn !== 'multiply' || power.fn !== 'pow' || !power.args) return false;
  const isExponential = (power.args[0] as Partial<SymbolNode>).name === 'e';
  const isBare = power.args[1].type !== 'ParenthesisNode' && !/\bt\b/.test(power.args[1].toString());
  const follows = node.implicit
    ? next.type === 'SymbolNode' || isExponential
    : isExponential && /^\(?t\b/.test(String(next));
  return isBare && follows;
}

/** mathjs only parses. Evaluating by this walk means that nothing outside the allow-list can run. */
function compileTree(root: MathNode, refuse: (reason: string) => ConelqError): { term: Term; isDoubtful: boolean } {
  let isDoubtful = false;

  function apply(operation: Operation, operands: MathNode[]): Term {
    const [first, ...rest] = operands.map(walk);
    return rest.length
      ? rest.reduce((left, right) => applied(operation, left, right), first)
      : applied(operation, first);
  }

  function symbol({ name }: SymbolNode): Term {
    const value = CONSTANTS.get(name);
    if (value !== undefined) return numberTerm(value);
    if (name === 't') return TIME;
    throw refuse(`uses the unknown name ${quote(name)}. ${ALLOWED}`);
  }

  function call({ fn, args }: FunctionNode): Term {
    const name = EXPRESSION_FUNCTIONS.find((known) => fn.type === 'SymbolNode' && known === fn.name);
    if (!name) throw refuse(`calls ${quote(fn.toString())}, which is not allowed. ${ALLOWED}`);
    const wanted = Math[name].length;
    if (name === 'min' || name === 'max' ? args.length < wanted : args.length !== wanted) {
      throw refuse(`gives ${name} ${count(args.length, 'argument')}, but it takes ${wanted}.`);
    }
    return apply(name, args);
  }

  function walk(node: MathNode): Term {
    if (node.type === 'ParenthesisNode') return walk((node as ParenthesisNode).content);
    if (node.type === 'SymbolNode') return symbol(node as SymbolNode);
    if (node.type === 'FunctionNode') return call(node as FunctionNode);
    const { value } = node as ConstantNode;
    if (node.type === 'ConstantNode' && typeof value === 'number') return numberTerm(value);
    const { fn, args } = node as OperatorNode;
    if (node.type !== 'OperatorNode' || !isOperator(fn)) {
      throw refuse(`contains ${quote(node.toString())}, which is not allowed. ${ALLOWED}`);
    }
    if (isAmbiguous(node)) throw refuse('can be read in two ways. Use brackets, as in 1/(2*t) or (1/2)*t.');
    isDoubtful ||= trailsExponent(node as OperatorNode);
    return apply(fn, args);
  }

  return { term: walk(root), isDoubtful };
}

function valueOf(term: Term): number | Expression {
  if (!term.mentionsTime) return term.at(0);
  let last: { from: number; to: number; features: Features } | undefined;
  const featuresIn = (from: number, to: number): Features => {
    if (last?.from !== from || last.to !== to) last = { from, to, features: treeFeatures(term, from, to) };
    return last.features;
  };
  return Object.assign((t: number) => term.at(t), { featuresIn });
}

type Compiled = { readonly value: number | Expression; readonly isDoubtful: boolean };

function compileText(text: string, field: string, parse: (text: string) => MathNode): Compiled {
  if (text.length > LIMITS.expressionLength) {
    const limit = count(LIMITS.expressionLength, 'character');
    throw fieldError('LIMIT_EXCEEDED', field, `has ${count(text.length, 'character')}, past the limit of ${limit}.`);
  }
  const refuse = (reason: string): ConelqError =>
    fieldError('INVALID_EXPRESSION', field, `must be a number or an expression in t, but ${quote(text)} ${reason}`);
  if (!text.trim()) throw refuse('is empty.');
  if (isBareList(text)) throw refuse('is several numbers. Put commas between the entries of a list.');
  if (/^\s*-?\d+,\d+\s*%?$/.test(text)) throw refuse('has a comma. Write a decimal point, and no separators.');
  if (text.includes('//')) throw refuse('has //. In YAML, a comment starts with #.');
  if (text.includes('**') || text.includes('^{')) throw refuse('does not parse. Write a power as e^(-2t).');
  const arithmetic = text.replace(PERCENTAGE, '($1e-2)');
  if (arithmetic.includes('%')) throw refuse('has a % that does not end a plain number, as it does in 2.5%.');
  try {
    const { term, isDoubtful } = compileTree(parse(arithmetic), refuse);
    return { value: valueOf(term), isDoubtful };
  } catch (error) {
    if (error instanceof ConelqError) throw error;
    throw refuse(
      error instanceof RangeError ? 'is nested too deeply.' : `does not parse: ${(error as Error).message}.`,
    );
  }
}

/** Loads mathjs, which is slow to import. */
async function loadCompiler(): Promise<ExpressionCompiler> {
  const { parse } = await import('./parser.ts');
  const known = new Map<string, Compiled>();
  return (text, field, warnings) => {
    const compiled = known.get(text) ?? compileText(text, field, parse);
    if (compiled.isDoubtful && !known.has(text)) {
      const reading = 'only the number right after ^ is read as the exponent. Use brackets, as in e^(-2t) or (e^-2)*t';
      warnings?.add(`${field} is ${quote(text)}, which is ambiguous: ${reading}.`);
    }
    known.set(text, compiled);
    return compiled.value;
  };
}

class NeedsExpressions extends Error {}

/** Runs `read` with a compiler. Only the readers know which text is an expression, so a first attempt does without mathjs. */
export async function withExpressions<Result>(read: (compile: ExpressionCompiler) => Result): Promise<Result> {
  try {
    return read((text) => {
      const value = literalValue(text);
      if (value !== undefined) return value;
      throw new NeedsExpressions();
    });
  } catch (error) {
    if (error instanceof NeedsExpressions) return read(await loadCompiler());
    throw error;
  }
}
