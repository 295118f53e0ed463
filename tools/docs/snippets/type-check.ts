import { resolve } from 'node:path';
import { Project, ts } from 'ts-morph';
import { ROOT } from '../root.ts';
import { isProgram, type Page } from './blocks.ts';

/**
 * The type errors in the pages' TypeScript blocks, from one compiler program. Each block is a module inside this
 * package, so `conelq` resolves through `exports` to the built declarations, as it does for a user.
 */
export function typeErrors(pages: readonly Page[]): string[] {
  const project = new Project({
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.NodeNext,
      moduleDetection: ts.ModuleDetectionKind.Force,
      skipLibCheck: true,
      types: ['node'],
      typeRoots: [resolve(ROOT, 'node_modules/@types')],
    },
  });
  const snippets = pages
    .flatMap(({ path, blocks }) => blocks.filter(isProgram).map((block) => ({ path, ...block })))
    .map((snippet, i) => ({
      ...snippet,
      file: project.createSourceFile(resolve(ROOT, `snippet${i}.ts`), snippet.text),
    }));
  return snippets.flatMap(({ path, line, file }) =>
    file.getPreEmitDiagnostics().map((diagnostic) => {
      const message = ts.flattenDiagnosticMessageText(diagnostic.compilerObject.messageText, '\n');
      return `${path}:${line + (diagnostic.getLineNumber() ?? 0)}: ${message}`;
    }),
  );
}
