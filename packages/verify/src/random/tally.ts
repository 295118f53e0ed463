import { count } from '@conelq/model';
import type { Check } from '../evidence/result.ts';

/** How near a check came to failing. */
function severity({ residual = 0, tolerance }: Check): number {
  return residual / (tolerance || 1);
}

/** The outcomes of each check on many models, summed up as one check. */
export class Tally {
  readonly #byName = new Map<string, { shown: Check; passed: number; skipped: number; undecided?: Check }>();

  add(checks: readonly Check[]): void {
    for (const check of checks) {
      const entry = this.#byName.get(check.name) ?? { shown: check, passed: 0, skipped: 0 };
      if (check.status !== 'failed') entry[check.status]++;
      if (check.unexamined) entry.undecided ??= check;
      const worse = check.status === 'passed' && severity(check) > severity(entry.shown);
      const replaces = { failed: false, passed: worse, skipped: check.status === 'passed' }[entry.shown.status];
      if (check.status === 'failed' || replaces) entry.shown = check;
      this.#byName.set(check.name, entry);
    }
  }

  passes(name: string): number {
    return this.#byName.get(name)?.passed ?? 0;
  }

  /** The last failure of each check, or else its worst pass, or else its first skip; grouped by topic. */
  checks(): Check[] {
    const all = [...this.#byName.values()].map(({ shown, passed, skipped, undecided }): Check => {
      const detail = `${count(passed, 'model')}${skipped > 0 ? `; skipped on ${skipped} more` : ''}`;
      const left = undecided && { unexamined: undecided.unexamined, reason: undecided.reason };
      return { ...shown, ...(shown.status === 'passed' && { detail }), ...left, models: { passed, skipped } };
    });
    const topic = ({ name }: Check): string => name.split(':')[0];
    const topics = all.map(topic);
    return all.sort((a, b) => topics.indexOf(topic(a)) - topics.indexOf(topic(b)));
  }
}
