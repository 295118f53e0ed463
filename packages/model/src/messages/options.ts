import { ConelqError } from './errors.ts';
import { quote, suggest, unexpected } from './messages.ts';

/** Refuses anything but a map whose keys are all `known`. */
export function requireKnownOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw unexpected('options', 'a map of options', options);
  }
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray !== undefined) {
    throw new ConelqError('UNKNOWN_KEY', `There is no option ${quote(stray)}. ${suggest(stray, known)}`, {
      field: stray,
    });
  }
}

/** Refuses a value that is given and is not one of `choices`. */
export function requireChoice(field: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value as string)) {
    throw unexpected(field, `one of ${choices.join(', ')}`, value);
  }
}
