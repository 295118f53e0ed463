import { Command, InvalidArgumentError, Option } from 'commander';

const NUMBER = /^([+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+))(?:e([+-]?\d+))?(%?)$/i;

/** A finite number, such as `0.03`, `3%`, `1e5` or `100_000`. A comma is refused, since it has two meanings. */
export function numberOption(text: string): number {
  const [, digits, exponent, percent] = NUMBER.exec(text.trim()) ?? [];
  // Shifting the exponent, unlike dividing by 100, makes 7% the very same number as 0.07.
  const value = Number(`${digits?.replaceAll('_', '')}e${Number(exponent ?? 0) - (percent ? 2 : 0)}`);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Expected a number such as 0.03, 3% or 100_000.');
  return value;
}

/** A number above zero. */
export function positiveOption(text: string): number {
  const value = numberOption(text);
  if (value <= 0) throw new InvalidArgumentError('Expected a number above zero.');
  return value;
}

/** The parser of a quantity with a unit, of which `expected` gives an example. A percentage is never one. */
function quantityOption(expected: string): (text: string) => number {
  return (text) => {
    if (NUMBER.test(text.trim()) && !text.includes('%')) return numberOption(text);
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const moneyOption = quantityOption(
  'an amount such as 2500.50 or 100_000, with no comma, currency or percent sign',
);
export const yearsOption = quantityOption('a number of years, such as 10 or 0.5');

/** The parser of a whole number that is at least `least`. */
export function integerOption(least: number): (text: string) => number {
  return (text) => {
    const value = numberOption(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };
}

/** Numbers with commas between them. A repeated option adds to the list. */
export function numbersOption(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, ...text.split(',').map(numberOption)];
}

export function choiceOption(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, description).choices(words);
}

export function seedOption(of: string): Option {
  return new Option('--seed <number>', `the same seed gives the same ${of} (default: 1)`).argParser(numberOption);
}

export function workersOption(): Option {
  const description = 'threads; the result is the same for any number (default: the cores, up to 8)';
  return new Option('--workers <number>', description).argParser(integerOption(1));
}

/** The two sides of `NAME=VALUE`. A name, such as the ticker GC=F, may itself hold the sign. */
export function pairOf(text: string, example: string): [name: string, value: string] {
  const at = text.lastIndexOf('=');
  if (at > 0) return [text.slice(0, at).trim(), text.slice(at + 1)];
  throw new InvalidArgumentError(`Expected the form ${example}.`);
}

/** The parser of a repeatable `ASSET=NUMBER`. */
export function byAssetOption(example: string) {
  return (text: string, earlier: Readonly<Record<string, number>> = {}): Record<string, number> => {
    const [asset, value] = pairOf(text, example);
    if (Object.hasOwn(earlier, asset)) throw new InvalidArgumentError(`It is given twice for ${asset}.`);
    return { ...earlier, [asset]: numberOption(value) };
  };
}

/** The values of those flags that `add` defines and the user gave. */
export function givenFlags<Flags extends object>(add: (command: Command) => Command, flags: Flags): Flags {
  const keys = add(new Command()).options.map((option) => option.attributeName());
  return Object.fromEntries(Object.entries(flags).filter(([key]) => keys.includes(key))) as Flags;
}

/** The block that ends a command's help, from command lines without the leading `conelq`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  conelq ${line}`).join('\n')}`;
}
