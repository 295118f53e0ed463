import { apiFiles } from './api/files.ts';
import { readIdeas } from './api/ideas.ts';
import type { Generated } from './markdown.ts';
import { commandsPage } from './pages/commands.ts';
import { errorsPage } from './pages/errors.ts';
import { manualFigures } from './pages/figures.ts';
import { paperFiles } from './pages/paper.ts';
import { problemFilesPage } from './pages/problem-files.ts';
import { proofsPage } from './pages/proofs.ts';
import { readEntries } from './sources.ts';

/** Every generated file, made from the sources. No build is needed. */
export async function generate(): Promise<Generated[]> {
  const entries = readEntries();
  return [
    ...(await apiFiles(entries, readIdeas())),
    await commandsPage(),
    await problemFilesPage(),
    await errorsPage(entries[0].file.getProject()),
    await proofsPage(),
    ...(await paperFiles()),
    ...(await manualFigures()),
  ];
}
