import type { Download } from './protocol.ts';

/** Hands a file that was made here to the browser's downloads. */
export function save({ name, content }: Download): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}
