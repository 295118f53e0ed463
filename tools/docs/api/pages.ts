import type { Node } from 'ts-morph';
import { anchor, code, paragraphs, prose, referencePage, table, template, type Generated } from '../markdown.ts';
import { byName } from './exports.ts';
import type { Item, Member } from './items.ts';

const SECTIONS = [
  { role: 'value', heading: 'Functions and values' },
  { role: 'type', heading: 'Exported types' },
  { role: 'supporting', heading: 'Supporting types' },
] as const;

/** The link to a type's heading from the page being written. */
type Link = (node: Node) => string;

/** `api` for `conelq`, and `api-verify` for `conelq/verify`. */
const pageName = (entry: string): string => ['api', ...entry.split('/').slice(1)].join('-');

const firstSentence = (doc: string): string => prose(doc).split(/(?<=\.)\s+(?=[A-Z`])/)[0];

function inPageOrder(items: readonly Item[], entry: string): Item[] {
  return SECTIONS.flatMap(({ role }) => items.filter((own) => own.entry === entry && own.role === role).sort(byName));
}

/** Anchors ignore case, so `Frontier` after `frontier` gets a number. */
function anchorsOn(page: readonly Item[]): [Item, string][] {
  return page.map((item, i) => {
    const repeats = page.slice(0, i).filter(({ name }) => anchor(name) === anchor(item.name)).length;
    return [item, anchor(item.name) + (repeats ? `-${repeats}` : '')];
  });
}

function explanation({ doc, uses }: Member, item: Item, link: Link): string {
  const others = uses.filter((node) => node !== item.node);
  return prose(doc) + (others.length ? ` See ${others.map(link).join(', ')}.` : '');
}

function memberList(members: readonly Member[], item: Item, link: Link): string {
  const entry = (own: Member): string => {
    const lines = [`${code(own.signature)}\\`, explanation(own, item, link), memberList(own.members, item, link)];
    return `- ${lines.filter(Boolean).join('\n').replaceAll('\n', '\n  ')}`;
  };
  return members.map(entry).join('\n');
}

function itemText(item: Item, link: Link): string {
  const declaration = item.signature && `\`\`\`ts declaration\n${item.signature}\n\`\`\``;
  return paragraphs(
    `### ${item.name}`,
    declaration,
    explanation(item, item, link),
    memberList(item.members, item, link),
  );
}

/** One page for each entry. */
export function apiPages(items: readonly Item[]): Promise<Generated[]> {
  const entries = [...new Set(items.map(({ entry }) => entry))];
  const anchors = entries.flatMap((entry) => anchorsOn(inPageOrder(items, entry)));
  const pages = entries.map((entry) => {
    const page = inPageOrder(items, entry);
    const link: Link = (node) => {
      const found = anchors.filter(([item]) => item.node === node);
      const [item, hash] = found.find(([own]) => own.entry === entry) ?? found[0];
      return `[${item.name}](${item.entry === entry ? '' : `${pageName(item.entry)}.md`}#${hash})`;
    };
    const summary = page
      .filter(({ role }) => role === 'value')
      .map(({ node, doc }) => [link(node), firstSentence(doc)]);
    const sections = SECTIONS.flatMap(({ role, heading }) => {
      const texts = page.filter((item) => item.role === role).map((item) => itemText(item, link));
      return texts.length ? [`## ${heading}`, role === 'supporting' && template('api-supporting'), ...texts] : [];
    });
    const name = pageName(entry);
    return referencePage(name, paragraphs(template(name), table(['Export', 'In short'], summary), ...sections));
  });
  return Promise.all(pages);
}
