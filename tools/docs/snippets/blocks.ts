import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { IDEA_PATHS } from '../api/ideas.ts';
import { ROOT } from '../root.ts';

/** A fenced block of a Markdown page. */
export interface Block {
  /** All that follows the opening fence. `ts declaration` marks a signature, which is no program. */
  readonly info: string;
  readonly text: string;
  /** The line of the opening fence, counted from 1. */
  readonly line: number;
  readonly indent: string;
  /** What the HTML comment just before the block says. */
  readonly note: string;
  /** The next block, if its note is `output`. */
  readonly output?: Block;
}

export interface Page {
  readonly path: string;
  readonly markdown: string;
  /** Every block but the outputs, which hang on the blocks that print them. */
  readonly blocks: readonly Block[];
}

const FENCED = /(?:<!--\s*([^\n]*?)\s*-->\s*?\n)?^( *)(`{3,})([^\n]*)\n([^]*?)^\2\3$/dgm;

export const isProgram = ({ info }: Block): boolean => /^(ts|typescript)\b(?! declaration)/.test(info);
export const isShell = ({ info }: Block): boolean => /^(sh|bash|shell)\b/.test(info);

/** The code that goes before a program: the page's `setup` block, if that stands earlier. */
export function setupOf(block: Block, { blocks }: Page): string {
  return blocks.find(({ note, line }) => note === 'setup' && line < block.line)?.text ?? '';
}

export function parsePage(path: string, markdown: string): Page {
  const all = [...markdown.matchAll(FENCED)].map((match): Block => {
    const [, note = '', indent, , info, body] = match;
    const line = markdown.slice(0, match.indices?.[2]?.[0]).split('\n').length;
    return { info, text: body.replace(new RegExp(`^${indent}`, 'gm'), ''), line, indent, note };
  });
  const isOutput = (block?: Block): boolean => block?.note === 'output';
  const blocks = all.flatMap((block, i) =>
    isOutput(block) && i > 0 && !isOutput(all[i - 1])
      ? []
      : [{ ...block, output: isOutput(all[i + 1]) ? all[i + 1] : undefined }],
  );
  return { path, markdown, blocks };
}

export function readPage(path: string): Page {
  return parsePage(path, readFileSync(resolve(ROOT, path), 'utf8'));
}

/** The Markdown files at the root and in docs/. The API's pages are stood for by their sources, which hold the outputs. */
export function manualPaths(): string[] {
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`);
  const paths = [...readdirSync(ROOT), ...docs].filter((path) => path.endsWith('.md') && !path.includes('/.'));
  return [...paths.filter((path) => !path.startsWith('docs/api/')).sort(), ...IDEA_PATHS];
}

/** The page's Markdown with new text in some of its blocks. */
export function withTexts({ markdown }: Page, texts: readonly (readonly [Block, string])[]): string {
  const lines = markdown.split('\n');
  for (const [{ line, indent, text: old }, text] of texts.toSorted(([a], [b]) => b.line - a.line)) {
    const indented = text.split('\n').map((own) => own && indent + own);
    lines.splice(line, old.split('\n').length - 1, ...indented);
  }
  return lines.join('\n');
}
