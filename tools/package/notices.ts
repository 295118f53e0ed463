import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Rolldown } from 'tsdown';

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

function licenceOf(folder: string): { name: string; text: string } {
  const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<string, string>;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return { name, text: files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n') || license };
}

/** A bundler plugin that ships the licence of every package whose code is in the bundle. */
export function notices(): Rolldown.Plugin {
  return {
    name: 'notices',
    generateBundle(_, bundle) {
      const modules = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
      const folders = new Set(modules.flatMap((id) => PACKAGE_FOLDER.exec(id) ?? []));
      const namesByText = new Map<string, string[]>();
      for (const { name, text } of [...folders].sort().map(licenceOf)) {
        namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
      }
      const sections = [...namesByText].map(([text, names]) => `${names.join('\n')}\n\n${text}\n`);
      this.emitFile({ type: 'asset', fileName: 'NOTICES.txt', source: sections.join(`\n${'-'.repeat(80)}\n\n`) });
    },
  };
}
