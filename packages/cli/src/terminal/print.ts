import { send, type Output } from './link.ts';

/** EX_SOFTWARE: a fault of conelq itself, which no input should cause. */
const INTERNAL_EXIT = 70;

/** Control characters and those that reverse the direction of text: a terminal would obey them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text with nothing in it that a terminal would act on, line ends included. */
export function plain(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Writes a line that is no part of the result to standard error. */
export function note(message: string): void {
  send({ stderr: `${plain(message)}\n` });
}

const warned = new Set<string>();

/** Gives a warning once: as soon as it is known, and not again with the result that lists it. */
export function warn(message: string): void {
  if (!warned.has(message)) note(`warning: ${message}`);
  warned.add(message);
}

/** Why a command ended without a result. */
export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly exitCode: number;
  readonly details?: object;
}

export function bug(error: unknown): Failure {
  const message = `conelq has a bug (${String(error)}). Please report it, with the input.`;
  return { code: 'INTERNAL', message, exitCode: INTERNAL_EXIT };
}

/** A failure as one line without a stack trace, or as JSON. */
export function failureOutput({ code, message, details }: Failure, json: boolean): Output {
  if (json) return { stdout: `${JSON.stringify({ error: { code, message, ...details } }, null, 2)}\n` };
  return { stderr: `error: ${plain(message)} [${code}]\n` };
}
