/** A problem names a price file by its path, and a browser gives only the last part. */
export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
