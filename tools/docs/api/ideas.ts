import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../root.ts';

/** The source of each page of the reference, in reading order. */
export const IDEA_PATHS = [
  ...['models', 'constraints', 'plans', 'solving', 'files', 'prices'],
  ...['goals', 'simulating', 'verifying', 'reports', 'errors'],
].map((name) => `tools/docs/api/ideas/${name}.md`);

/** A third-level heading of a page's source, and the Markdown under it. */
export interface Topic {
  /** An export, such as `solve`, or a member, such as `LqBuilder.cost`. */
  readonly name: string;
  readonly example: string;
}

/** One page of the reference, before the comments and signatures are put in. */
export interface Idea {
  readonly name: string;
  readonly title: string;
  /** Its topics, between pieces of Markdown that stay as they are. */
  readonly parts: readonly (Topic | string)[];
  /** The names under its last heading, `## Types`. */
  readonly types: readonly string[];
}

export function parseIdea(name: string, markdown: string): Idea {
  const [body, types = ''] = markdown.split(/^## Types\n/m);
  const title = /^# (.+)/.exec(body)?.[1];
  if (!title) throw new Error(`The API page ${name} must start with its title.`);
  const parts = body.split(/^(?=###? )/m).map((part) => {
    const topic = /^### (\S+)\n([^]*)/.exec(part);
    return topic ? { name: topic[1], example: topic[2].trim() } : part.trim();
  });
  return { name, title, parts, types: types.match(/\w+/g) ?? [] };
}

export const topicsOf = ({ parts }: Idea): Topic[] => parts.filter((part) => typeof part !== 'string');

export function readIdeas(): Idea[] {
  return IDEA_PATHS.map((path) => parseIdea(basename(path, '.md'), readFileSync(join(ROOT, path), 'utf8')));
}
