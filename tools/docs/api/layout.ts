import { Node } from 'ts-morph';
import { isProgram, parsePage } from '../snippets/blocks.ts';
import { topicsOf, type Idea, type Topic } from './ideas.ts';
import { allUses, type Item, type Member } from './items.ts';

/** What can be a topic, by its name in a page's source: each export that runs, and each member of a type. */
export function topicTable(items: readonly Item[]): Map<string, Member> {
  return new Map(
    items.flatMap((item): [string, Member][] => [
      ...(item.role === 'value' ? [[item.name, item] satisfies [string, Member]] : []),
      ...item.members.map((own): [string, Member] => [`${item.name}.${own.name}`, own]),
    ]),
  );
}

/** The public classes with methods are the builders and their expressions. */
const needsExample = (name: string, { node }: Member): boolean => !name.includes('.') || Node.isMethodDeclaration(node);

function isShown({ name, example }: Topic): boolean {
  const use = new RegExp(name.replace(/^\w+\./, '\\.').replace(/^\w/, '\\b$&') + '\\b');
  const programs = parsePage(name, example).blocks.filter((block) => isProgram(block) && !block.note);
  return programs.some(({ text }) => use.test(text.replace(/^import .*/gm, '')));
}

/** Everything by which the pages' sources and the package disagree. */
export function faultsOf(items: readonly Item[], ideas: readonly Idea[]): string[] {
  const [table, topics, types] = [topicTable(items), ideas.flatMap(topicsOf), ideas.flatMap((idea) => idea.types)];
  const named = [...topics.map(({ name }) => name), ...types];
  const typeNames = items.filter(({ role }) => role !== 'value').map(({ name }) => name);
  const unshown = [...table].filter(([name, own]) => needsExample(name, own) && !named.includes(name));
  return [
    ...unshown.map(([name]) => `${name} has no page: give it a heading and an example.`),
    ...items
      .filter(({ role, name }) => role === 'type' && !types.includes(name))
      .map(({ name }) => `${name} has no page: list it under "Types".`),
    ...topics.filter((topic) => !isShown(topic)).map(({ name }) => `${name} has no example that runs and uses it.`),
    ...topics.filter(({ name }) => !table.has(name)).map(({ name }) => `${name} has a heading, and is not public.`),
    ...types.filter((name) => !typeNames.includes(name)).map((name) => `${name} is listed, and is no public type.`),
    ...named.filter((name, i) => named.indexOf(name) < i).map((name) => `${name} stands twice.`),
  ];
}

/** The page of each item. A type that no page lists goes with whatever leads to it in the fewest steps. */
export function homesOf(items: readonly Item[], ideas: readonly Idea[]): Map<Item, Idea> {
  const homes = new Map<Item, Idea>();
  for (const idea of ideas) {
    const names = [...topicsOf(idea).map(({ name }) => name), ...idea.types];
    for (const item of items) if (names.includes(item.name)) homes.set(item, idea);
  }
  // The loop also visits what it adds.
  for (const [item, idea] of homes) {
    const uses = allUses(item);
    for (const used of items) if (uses.includes(used.node) && !homes.has(used)) homes.set(used, idea);
  }
  return homes;
}
