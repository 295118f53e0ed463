import { EXPRESSION_FUNCTIONS, PROBLEM_VERSION, problemJsonSchema } from '@conelq/model';
import { code, paragraphs, prose, referencePage, table, template, type Generated } from '../markdown.ts';

/** The part of JSON Schema that problem files use. */
interface Schema {
  readonly $ref?: string;
  readonly anyOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly definitions?: Readonly<Record<string, Schema>>;
  readonly type?: string;
  readonly const?: string | number;
  readonly enum?: readonly string[];
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly items?: Schema;
  readonly maxLength?: number;
}

const SCHEMA: Schema = problemJsonSchema();

const WORDS: Readonly<Record<string, string>> = {
  number: 'number',
  integer: 'number',
  string: 'text',
  boolean: '`true`, `false`',
  object: 'map',
  array: 'list',
};

/** The alternatives that a schema allows, however they are nested. */
function forms(schema: Schema): Schema[] {
  const referred = schema.$ref && SCHEMA.definitions?.[schema.$ref.replace('#/definitions/', '')];
  const inner = referred ? [referred] : (schema.anyOf ?? schema.allOf);
  return inner ? inner.flatMap(forms) : [schema];
}

const itemForms = ({ items }: Schema): Schema[] => (items ? forms(items) : []);
const isSchedule = ({ properties = {} }: Schema): boolean => 'times' in properties;
const isExpression = ({ maxLength }: Schema): boolean => maxLength !== undefined;

function formWords(form: Schema): string[] {
  const literals = form.const === undefined ? form.enum : [form.const];
  if (literals) return literals.map((literal) => code(String(literal)));
  if (form.type === 'null' || isSchedule(form) || isExpression(form)) return [];
  const items = itemForms(form);
  if (items.length && items.every((item) => item.type === 'array')) return ['matrix'];
  if (items.length && items.every((item) => item.type === 'object')) return ['list of maps'];
  if (form.type && form.type in WORDS) return [WORDS[form.type]];
  throw new Error(`The page of problem files has no words for the schema ${JSON.stringify(form)}.`);
}

/** The keys of a history that do not say how to read its files. The page on price files explains the others. */
const HISTORY_KEYS = ['files', 'covariance', 'drift', 'prior', 'cash'];
/** The page says this once, for all keys. */
const DEFAULT_ZERO = ' Default: zero.';

function keyTable({ properties = {}, required = [] }: Schema): string {
  const reading = 'files' in properties ? Object.keys(properties).filter((key) => !HISTORY_KEYS.includes(key)) : [];
  const own = Object.entries(properties).filter(([key]) => !reading.includes(key));
  const rows = own.map(([key, schema]) => {
    const description = schema.description ?? forms(schema).find((form) => form.description)?.description;
    if (!description) throw new Error(`The key ${key} of problem files needs a description.`);
    const takes = [...new Set(forms(schema).flatMap(formWords))].join(', ');
    const name = required.includes(key) ? `**${code(key)}**` : code(key);
    // A plain number is what a reader expects, and so is a map that has a table of its own.
    const note = /^(number|map|list of maps)$/.test(takes) ? '' : ` _(${takes})_`;
    return [name + (forms(schema).some(isSchedule) ? '†' : ''), prose(description.replace(DEFAULT_ZERO, '')) + note];
  });
  if (reading.length > 0)
    rows.push([reading.map(code).join(', '), 'See [reading price files](price-files.md#options).']);
  return table(['Key', 'Meaning'], rows);
}

/** The table of a map's keys, and then a heading and a table for each map inside it. */
function keyTables(map: Schema, path: readonly string[] = []): string {
  const inner = Object.entries(map.properties ?? {}).flatMap(([key, schema]) => {
    const section = forms(schema)
      .flatMap((form) => [form, ...itemForms(form)])
      .find((form) => form.properties && !isSchedule(form));
    return section ? [`### ${[...path, key].join('.')}`, keyTables(section, [...path, key])] : [];
  });
  return paragraphs(keyTable(map), ...inner);
}

function withKeys(map: Schema, keeps: (key: string) => boolean): Schema {
  return { ...map, properties: Object.fromEntries(Object.entries(map.properties ?? {}).filter(([key]) => keeps(key))) };
}

export function problemFilesPage(): Promise<Generated> {
  const [lq, portfolio] = ['lq', 'portfolio'].flatMap((kind) =>
    forms(SCHEMA).filter(({ properties }) => properties?.kind.const === kind),
  );
  const [schedule] = Object.values(portfolio.properties ?? {})
    .flatMap(forms)
    .filter(isSchedule);
  const isShared = (key: string): boolean =>
    key !== 'constraints' && lq.properties?.[key]?.description === portfolio.properties?.[key]?.description;
  const values = {
    shared: keyTable(withKeys(lq, isShared)),
    lq: keyTables(withKeys(lq, (key) => !isShared(key))),
    portfolio: keyTables(withKeys(portfolio, (key) => !isShared(key))),
    schedule: keyTable(schedule),
    functions: EXPRESSION_FUNCTIONS.map(code).join(', '),
    version: String(PROBLEM_VERSION),
  };
  return referencePage('problem-files', template('problem-files', values));
}
