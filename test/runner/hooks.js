// Lets Node load TypeScript, and Vite's `?raw` imports. tsx would add a call to name each closure, inside hot loops too.
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'rolldown/utils';

function stripTypes(path, text) {
  const { code, map, errors } = transformSync(path, text, { target: 'node20', sourcemap: true });
  if (errors.length) throw errors[0];
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

export function load(url, context, nextLoad) {
  const isRaw = url.endsWith('?raw');
  if (!url.startsWith('file:') || !(isRaw || /\.ts(\?|$)/.test(url))) return nextLoad(url, context);
  const path = fileURLToPath(url);
  const text = readFileSync(path, 'utf8');
  const source = isRaw ? `export default ${JSON.stringify(text)};` : stripTypes(path, text);
  return { format: 'module', source, shortCircuit: true };
}
