import type { Schedule } from '../file/format.ts';

/** A number, or a function of time. */
export type Entry = number | ((t: number) => number);

/** A constant, a function of time, or a schedule. */
export type Varying<Value> = Value | ((t: number) => Value) | Schedule<Value>;

/** Any list. The tuple in this union makes the compiler keep the length of a list that a function returns. */
type List<Item> = readonly Item[] | readonly [Item, ...Item[]];

/** A list of numbers, any of which may be a function of time. */
type Numbers = List<Entry> | Float64Array;

/** A vector: constant, a function of time or a schedule. */
export type VectorInput = Varying<Numbers>;

/** A matrix as a list of rows: constant, a function of time or a schedule. */
export type MatrixInput = Varying<List<Numbers>>;

/** A vector, or a number where it has one entry. */
export type VectorOrOne = Varying<Numbers | number>;

/** A matrix, or a number where it has one entry. */
export type MatrixOrOne = Varying<List<Numbers> | number>;

/** A square matrix, given as a number (times the identity), a list (the diagonal) or a list of rows. */
export type SquareInput = Varying<number | Numbers | List<Numbers>>;

/**
 * `Value` if there is no complaint; otherwise the complaint, which the compiler then prints as the expected type. The
 * mapping strips the alias from a union of sentences, which would be printed in their place.
 */
export type Unless<Complaint extends string, Value> = [Complaint] extends [never]
  ? Value
  : { [Sentence in Complaint]: Sentence }[Complaint];

/** A coefficient's value at one time. */
export type ValueOf<Input> = Input extends (t: number) => infer Value
  ? Value
  : Input extends Schedule<infer Value>
    ? Value
    : Input;

/** The length of a literal list; `number` for a list whose size is known only at run time. */
export type Length<List> = List extends { readonly length: infer Size extends number } ? Size : never;

export type RowOf<Table> = Table extends readonly (infer Row)[] ? Row : never;

/** `1 entry`, `3 entries`. */
type Counted<Amount extends number, Plural extends string> = Amount extends 1
  ? `1 ${Plural extends 'entries' ? 'entry' : Plural extends `${infer Singular}s` ? Singular : Plural}`
  : `${Amount} ${Plural}`;

/** A sentence if both sizes are known and differ. */
export type Mismatch<
  Field extends string,
  Found extends number,
  Unit extends string,
  Size extends number,
  Noun extends string,
> = number extends Size
  ? never
  : Found extends Size
    ? never
    : number extends Found
      ? never
      : `${Field} has ${Counted<Found, Unit>} but there ${Size extends 1 ? 'is' : 'are'} ${Counted<Size, Noun>}`;

export type EntriesMismatch<Field extends string, Input, Size extends number, Noun extends string> = Mismatch<
  Field,
  Length<ValueOf<Input>>,
  'entries',
  Size,
  Noun
>;

export type RowsMismatch<Field extends string, Input, Size extends number, Noun extends string> = Mismatch<
  Field,
  Length<ValueOf<Input>>,
  'rows',
  Size,
  Noun
>;

export type ColumnsMismatch<Field extends string, Input, Size extends number, Noun extends string> = Mismatch<
  Field,
  Length<Exclude<RowOf<ValueOf<Input>>, Entry>>,
  'columns',
  Size,
  Noun
>;

/** For a number, a diagonal or a full matrix. */
export type SquareMismatch<Field extends string, Input, Size extends number, Noun extends string> =
  | (RowOf<ValueOf<Input>> extends Entry
      ? EntriesMismatch<Field, Input, Size, Noun>
      : RowsMismatch<Field, Input, Size, Noun>)
  | ColumnsMismatch<Field, Input, Size, Noun>;

/** `Size` if it is known, or else the length of the list that sets it. */
export type SizeFrom<Size extends number, Input> = number extends Size
  ? [Length<ValueOf<Input>>] extends [never]
    ? number
    : Length<ValueOf<Input>>
  : Size;

/** A sentence for each literal name that is not among the known ones. */
export type Unknown<Given, Known, Noun extends string> = Given extends string
  ? string extends Given
    ? never
    : Given extends Known
      ? never
      : `There is no ${Noun} named '${Given}'`
  : never;

/** The list `Given`, with a sentence in place of each unknown name. */
export type KnownNames<Given extends readonly string[], Known, Noun extends string> = {
  [I in keyof Given]: Unless<Unknown<Given[I], Known, Noun>, Given[I]>;
};

type Varies<Input> = Input extends ((t: number) => unknown) | Schedule<unknown>
  ? true
  : Input extends readonly (infer Part)[]
    ? Varies<Part>
    : false;

/** The keys of `Inputs` whose values certainly depend on time. */
export type VaryingKeys<Inputs> = {
  [Key in keyof Inputs & string]-?: [Inputs[Key]] extends [readonly unknown[]]
    ? number extends Length<Inputs[Key]>
      ? never
      : true extends Varies<Inputs[Key]>
        ? Key
        : never
    : Varies<Inputs[Key]> extends true
      ? Key
      : never;
}[keyof Inputs & string];

/** A sentence for each step that is still to be called. */
export type MissingSteps<Steps extends string> = `Call .${Steps}() before .build()`;
