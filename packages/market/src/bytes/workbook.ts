import type { Grid } from '../cells/grid.ts';
import { printable, type Source } from '../reading/source.ts';
import { numberFormat, type NumberFormat } from './number-format.ts';
import { brokenWorkbook, readWorksheet, scanContents, scanPart } from './worksheet.ts';
import { attributesOf } from './xml.ts';
import type { Archive } from './zip.ts';

// An xlsx workbook, as ECMA-376 part 1, section 18, lays it out. Libraries that read one give values without their
// formats, or sheets without their visibility, and the meaning of a table depends on both.

/** A named part of a file that may hold tables: a sheet, or a file in an archive. */
export interface Sheet {
  readonly name: string;
  /** Whether its user sees no table there: it is hidden, or a chart. */
  readonly hidden?: boolean;
  open(): Promise<Grid>;
}

interface Relationship {
  readonly id?: string;
  /** The last word of its type, which is the same in strict and transitional workbooks. */
  readonly type?: string;
  readonly path: string;
}

type Parts = (path?: string) => Uint8Array | undefined;

/** The days from the start of the 1900 date system to that of the 1904 one. */
const EPOCH_OF_1904 = 1_462;
const NO_CELLS: Grid = { length: 0, row: () => [], place: () => '' };

/** The sheets of a workbook in the order of their tabs, or undefined if the archive is not one. */
export function workbookSheets(source: Source, archive: Archive): Sheet[] | undefined {
  const byPath = new Map([...archive].map(([path, unpack]) => [path.toLowerCase(), unpack]));
  const parts: Parts = (path = '') => byPath.get(path.toLowerCase())?.();
  const main = relationships(source, parts, '').find(({ type }) => type === 'officeDocument')?.path;
  const path = main ?? 'xl/workbook.xml';
  if (!/workbook[^/]*\.xml$/i.test(path) || !byPath.has(path.toLowerCase())) return undefined;

  const links = relationships(source, parts, path);
  const linked = (type: string, usual: string): Uint8Array | undefined =>
    parts(links.find((link) => link.type === type)?.path ?? usual);
  const [[properties], sheets] = elements(source, parts(path), ['workbookPr', 'sheet']);
  const shared = {
    strings: sharedStrings(source, linked('sharedStrings', 'xl/sharedStrings.xml')),
    formats: styleFormats(source, linked('styles', 'xl/styles.xml')),
    epoch: /^\s*(1|true|on)\s*$/i.test(properties?.get('date1904') ?? '') ? EPOCH_OF_1904 : 0,
  };
  const byId = new Map(links.map((link) => [link.id, link]));
  if (sheets.length === 0) throw brokenWorkbook(source);
  return sheets.map((sheet) => {
    const link = byId.get(sheet.get('id'));
    const hasCells = link === undefined || link.type === 'worksheet';
    return {
      name: printable(sheet.get('name') ?? ''),
      hidden: !hasCells || /hidden/i.test(sheet.get('state') ?? ''),
      open: async () => (hasCells ? readWorksheet(source, parts(link?.path), shared) : NO_CELLS),
    };
  });
}

/** For each of `names`, the attributes of every element of that name. */
function elements(source: Source, xml: Uint8Array | undefined, names: readonly string[]): Map<string, string>[][] {
  const found = names.map((): Map<string, string>[] => []);
  scanPart(source, xml, { open: (name, text) => found[names.indexOf(name)]?.push(attributesOf(text)) });
  return found;
}

/** The parts that the one at `path` refers to. The empty path stands for the whole package. */
function relationships(source: Source, parts: Parts, path: string): Relationship[] {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const xml = parts(`${folder}_rels/${path.slice(folder.length)}.rels`);
  return (xml ? elements(source, xml, ['Relationship'])[0] : []).map((link) => {
    const target = link.get('Target') ?? '';
    const steps: string[] = [];
    for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
      if (step === '..') steps.pop();
      else if (step !== '' && step !== '.') steps.push(step);
    }
    return { id: link.get('Id'), type: link.get('Type')?.split('/').at(-1), path: steps.join('/') };
  });
}

function sharedStrings(source: Source, xml?: Uint8Array): string[] {
  const strings: string[] = [];
  if (xml) scanContents(source, xml, 'si', (text) => strings.push(text));
  return strings;
}

/** The format of each cell style. Named styles and conditional formats have elements of the same names. */
function styleFormats(source: Source, xml?: Uint8Array): NumberFormat[] {
  if (!xml) return [];
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let list = '';
  scanPart(source, xml, {
    open(name, text) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) list = name;
      const attributes = attributesOf(text);
      const id = Number(attributes.get('numFmtId') ?? 0);
      if (name === 'numFmt' && list === 'numFmts') codes.set(id, attributes.get('formatCode'));
      if (name === 'xf' && list === 'cellXfs') ids.push(id);
    },
  });
  return ids.map((id) => numberFormat(id, codes.get(id)));
}
