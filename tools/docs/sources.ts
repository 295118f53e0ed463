import { join } from 'node:path';
import { Project, ts, type SourceFile } from 'ts-morph';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from './root.ts';

/** One import path of the package, such as `conelq/verify`. */
export interface Entry {
  readonly name: string;
  readonly file: SourceFile;
}

const OWN_MODULE = /^(\.|@conelq\/)/;

/** The sources of the package's typed entries. Other packages' types stay unread, which saves most of the time. */
export function readEntries(): Entry[] {
  const project = new Project({
    tsConfigFilePath: join(ROOT, 'tsconfig.base.json'),
    skipAddingFilesFromTsConfig: true,
    resolutionHost: (host, options) => ({
      resolveModuleNames: (names, from) =>
        names.map((name) =>
          OWN_MODULE.test(name) ? ts.resolveModuleName(name, from, options(), host).resolvedModule : undefined,
        ),
    }),
  });
  const entries = Object.entries(manifest.exports).flatMap(([path, target]) => {
    if (typeof target === 'string') return [];
    const source = target.types.replace('./dist', 'packages/conelq/src').replace('.d.ts', '.ts');
    return [{ name: manifest.name + path.slice(1), file: project.addSourceFileAtPath(join(ROOT, source)) }];
  });
  project.resolveSourceFileDependencies();
  return entries;
}
