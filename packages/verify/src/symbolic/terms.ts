/** An expression in algebrite's syntax, safe to use as a factor. Nothing is evaluated until a proof is run. */
export type Term = string;
export type Terms = readonly Term[];

/** algebrite reserves `d`, `e`, `i`, `test`, `trace` and more, and some evaluate to 0. No reserved name starts so. */
const PREFIX = 'cq';

export function symbol(name: string): Term {
  return PREFIX + name;
}

/** An exact fraction. algebrite would read a decimal as a float, and `1e-8` as `e - 8`. */
export function ratio(numerator: number, denominator = 1): Term {
  return `(${BigInt(numerator)}/${BigInt(denominator)})`;
}

export const [ZERO, ONE, TWO, HALF] = [ratio(0), ratio(1), ratio(2), ratio(1, 2)];

export const add = (...terms: Terms): Term => `(${terms.join('+') || ZERO})`;
export const mul = (...factors: Terms): Term => `(${factors.join('*')})`;
export const sub = (left: Term, right: Term): Term => `(${left}-${right})`;
export const div = (top: Term, bottom: Term): Term => `(${top}/${bottom})`;
export const neg = (term: Term): Term => `(-${term})`;
export const square = (term: Term): Term => `(${term}^2)`;
export const exp = (term: Term): Term => `exp(${term})`;

/** An unknown function of `variable`. */
export const unknown = (name: string, variable: Term): Term => `${symbol(name)}(${variable})`;

export const derivative = (term: Term, variable: Term): Term => `d(${term},${variable})`;

/** A symbol, an unknown function or its derivative, and what to put in its place. */
export type Substitution = readonly [old: Term, replacement: Term];

/** Evaluates `term`, derivatives included, and then makes each substitution in turn. */
export function where(term: Term, ...substitutions: readonly Substitution[]): Term {
  return substitutions.reduce((result, [old, replacement]) => `subst(${replacement},${old},${result})`, term);
}

export function vector(name: string, size: number): Terms {
  return Array.from({ length: size }, (_, i) => symbol(`${name}${i + 1}`));
}

export function matrix(name: string, rows: number, columns: number): Terms[] {
  return Array.from({ length: rows }, (_, i) => vector(`${name}${i + 1}`, columns));
}

export function symmetricMatrix(name: string, size: number): Terms[] {
  const full = matrix(name, size, size);
  return full.map((row, i) => row.map((entry, j) => (j < i ? full[j][i] : entry)));
}

export const dot = (a: Terms, b: Terms): Term => add(...a.map((entry, i) => mul(entry, b[i])));
export const scale = (factor: Term, a: Terms): Terms => a.map((entry) => mul(factor, entry));
export const plus = (a: Terms, b: Terms): Terms => a.map((entry, i) => add(entry, b[i]));
export const minus = (a: Terms, b: Terms): Terms => a.map((entry, i) => sub(entry, b[i]));
export const transpose = (M: readonly Terms[]): Terms[] => M[0].map((_, j) => M.map((row) => row[j]));
export const apply = (M: readonly Terms[], a: Terms): Terms => M.map((row) => dot(row, a));
export const form = (M: readonly Terms[], a: Terms): Term => dot(a, apply(M, a));
export const gradient = (term: Term, variables: Terms): Terms => variables.map((entry) => derivative(term, entry));

/** The substitution of each of `values` for the symbol at the same place. */
export function assign(symbols: Terms, values: Terms): Substitution[] {
  return symbols.map((entry, i) => [entry, values[i]]);
}
