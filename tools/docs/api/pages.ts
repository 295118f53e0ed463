import type { Node } from 'ts-morph';
import { anchor, code, generatedPage, paragraphs, prose, table, template, type Generated } from '../markdown.ts';
import { byName } from './exports.ts';
import { topicsOf, type Idea, type Topic } from './ideas.ts';
import type { Item, Member } from './items.ts';
import { homesOf, topicTable } from './layout.ts';

/** A heading with what stands under it. */
interface Section {
  /** The heading's line, and any Markdown after it that stays as it is. */
  readonly opening: string;
  /** What links to this heading are about. */
  readonly subject?: Member;
  readonly body?: (links: Links) => string;
}

/** Where a heading is. */
interface Place {
  readonly node: Node;
  readonly text: string;
  readonly page: string;
  readonly hash: string;
}

/** The links from the page being written. */
interface Links {
  to(node: Node): string;
  hasHeading(node: Node): boolean;
}

const declaration = (signature: string): string => signature && `\`\`\`ts declaration\n${signature}\n\`\`\``;
const headingOf = ({ opening }: Section): string => opening.split('\n')[0].replace(/^#+ /, '');

function seeAlso({ uses }: Member, owner: Member, links: Links): string {
  const others = uses.filter((node) => node !== owner.node);
  return others.length ? `See ${others.map(links.to).join(', ')}.` : '';
}

const explanation = (own: Member, owner: Member, links: Links): string =>
  `${prose(own.doc)} ${seeAlso(own, owner, links)}`.trim();

function memberList(members: readonly Member[], owner: Member, links: Links): string {
  const entry = (own: Member): string => {
    const lines = [`${code(own.signature)}\\`, explanation(own, owner, links), memberList(own.members, owner, links)];
    return `- ${lines.filter(Boolean).join('\n').replaceAll('\n', '\n  ')}`;
  };
  return members.map(entry).join('\n');
}

function typeSection(item: Item): Section {
  const origin = item.role === 'type' && item.entry.includes('/') ? ` Import it from ${code(item.entry)}.` : '';
  const body = (links: Links): string => {
    const shown = item.members.filter(({ node }) => links.hasHeading(node));
    const others = item.members.filter((own) => !shown.includes(own));
    return paragraphs(
      explanation(item, item, links) + origin,
      declaration(item.signature),
      memberList(others, item, links),
      shown.length > 0 && `With examples: ${shown.map(({ node }) => links.to(node)).join(', ')}.`,
    );
  };
  return { opening: `${item.role === 'type' ? '###' : '####'} ${item.name}`, subject: item, body };
}

function topicSection({ name, example }: Topic, subject: Member, items: readonly Item[]): Section {
  const owner = items.find(({ members }) => members.includes(subject));
  const isCalled = subject.signature.startsWith(owner ? `${subject.name}(` : 'function');
  const body = (links: Links): string =>
    paragraphs(
      prose(subject.doc),
      example,
      owner ? `**Signature:** ${code(subject.signature)}` : paragraphs('**Signature**', declaration(subject.signature)),
      seeAlso(subject, owner ?? subject, links),
      memberList(subject.members, subject, links),
    );
  return { opening: `### ${name.replace(/^\w+\./, '.')}${isCalled ? '()' : ''}`, subject, body };
}

function sectionsOf(idea: Idea, items: readonly Item[], homes: ReadonlyMap<Item, Idea>): Section[] {
  const subjects = topicTable(items);
  const parts = idea.parts.flatMap((part) => {
    if (typeof part === 'string') return [{ opening: part }];
    const subject = subjects.get(part.name);
    return subject ? [topicSection(part, subject, items)] : [];
  });
  const types = (role: Item['role'], opening: string): Section[] => {
    const own = items.filter((item) => item.role === role && homes.get(item) === idea).sort(byName);
    return own.length ? [{ opening }, ...own.map(typeSection)] : [];
  };
  return [...parts, ...types('type', '## Types'), ...types('supporting', template('api-supporting').trim())];
}

/** Where each subject's heading is. Anchors ignore case, so `Frontier` after `frontier()` gets a number. */
function placesOn(page: string, sections: readonly Section[]): Place[] {
  const anchors = sections.map((section) => anchor(headingOf(section)));
  return sections.flatMap((section, i) => {
    const repeats = anchors.slice(0, i).filter((earlier) => earlier === anchors[i]).length;
    const hash = anchors[i] + (repeats ? `-${repeats}` : '');
    return section.subject ? [{ node: section.subject.node, text: headingOf(section), page, hash }] : [];
  });
}

function indexPage(items: readonly Item[], ideas: readonly Idea[], links: Links): Promise<Generated> {
  const subjects = topicTable(items);
  const rows = ideas.map((idea) => [
    `[${idea.title}](${idea.name}.md)`,
    topicsOf(idea)
      .flatMap(({ name }) => subjects.get(name) ?? [])
      .map(({ node }) => links.to(node))
      .join(', '),
  ]);
  return generatedPage('docs/api/index.md', template('api', { pages: table(['Page', 'Has examples of'], rows) }));
}

/** The index, and one page for each idea. */
export function apiPages(items: readonly Item[], ideas: readonly Idea[]): Promise<Generated[]> {
  const homes = homesOf(items, ideas);
  const pages = ideas.map((idea) => ({ name: idea.name, sections: sectionsOf(idea, items, homes) }));
  const places = pages.flatMap(({ name, sections }) => placesOn(name, sections));
  const linksFrom = (from: string): Links => ({
    hasHeading: (node) => places.some((place) => place.node === node),
    to(node) {
      const [{ text, page, hash }] = places.filter((place) => place.node === node);
      return `[${text}](${page === from ? '' : `${page}.md`}#${hash})`;
    },
  });
  const written = pages.map(({ name, sections }) => {
    const texts = sections.map(({ opening, body }) => paragraphs(opening, body?.(linksFrom(name))));
    return generatedPage(`docs/api/${name}.md`, paragraphs(...texts));
  });
  return Promise.all([indexPage(items, ideas, linksFrom('index')), ...written]);
}
