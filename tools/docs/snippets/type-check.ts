import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Project, ts } from 'ts-morph';
import { BUILD, ROOT } from '../root.ts';
import { isProgram, setupOf, type Page } from './blocks.ts';

/** A quick build has no declarations, so the entries' sources stand in for them. */
function resolution(): ts.CompilerOptions {
  if (existsSync(resolve(BUILD, 'index.d.ts'))) return { module: ts.ModuleKind.NodeNext };
  const sources = resolve(ROOT, 'packages/conelq/src');
  return {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowImportingTsExtensions: true,
    noEmit: true,
    paths: { conelq: [`${sources}/index.ts`], 'conelq/*': [`${sources}/*.ts`] },
  };
}

/**
 * The type errors in the pages' TypeScript blocks, from one compiler program. Each block is a module inside this
 * package, so `conelq` resolves through `exports` to the built declarations, as it does for a user.
 */
export function typeErrors(pages: readonly Page[]): string[] {
  const project = new Project({
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ES2023,
      ...resolution(),
      skipLibCheck: true,
      types: ['node'],
      typeRoots: [resolve(ROOT, 'node_modules/@types')],
    },
  });
  const snippets = pages
    .flatMap((page) => page.blocks.filter(isProgram).map((block) => ({ page, block, setup: setupOf(block, page) })))
    .map((own, i) => ({
      ...own,
      file: project.createSourceFile(resolve(ROOT, `snippet${i}.ts`), `${own.setup}${own.block.text}export {};`),
    }));
  const program = project.getProgram();
  return snippets.flatMap(({ page, block, setup, file }) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].flatMap((diagnostic) => {
      const line = (diagnostic.getLineNumber() ?? 1) - (setup.split('\n').length - 1);
      const message = ts.flattenDiagnosticMessageText(diagnostic.compilerObject.messageText, '\n');
      // The setup is checked once, as a block of its own.
      return line > 0 ? [`${page.path}:${block.line + line}: ${message}`] : [];
    }),
  );
}
