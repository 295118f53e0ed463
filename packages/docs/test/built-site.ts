import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFile, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll } from 'vitest';
import { ROOT } from '../../../test/support/command.ts';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Builds the site before a file's tests, and serves it to this machine alone. `requests` lists what was asked of it. */
export function useBuiltSite() {
  const site = { folder: '', url: '', requests: [] as string[] };
  const server = createServer(({ method, url }, response) => {
    site.requests.push(`${method} ${url}`);
    const path = new URL(url!, site.url).pathname.replace(/\/$/, '/index.html');
    readFile(join(site.folder, path), (error, content) => {
      response.writeHead(error ? 404 : 200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(content);
    });
  });

  beforeAll(async () => {
    site.folder = mkdtempSync(join(tmpdir(), 'conelq-site-'));
    const vitepress = join(ROOT, 'node_modules/vitepress/bin/vitepress.js');
    await promisify(execFile)(process.execPath, [vitepress, 'build', 'packages/docs', '--outDir', site.folder], {
      cwd: ROOT,
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    site.url = `http://127.0.0.1:${(server.address() as any).port}/`;
  });

  afterAll(() => {
    server.close();
    rmSync(site.folder, { recursive: true, force: true });
  });
  return site;
}
