/** An option's name as the library and problem files spell it, with the command's flag beside it. */
export function option(key: string): string {
  return `the ${key} option (--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;
}
