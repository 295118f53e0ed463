import { send } from './link.ts';

/** A stage is reported again when it has moved by one of this many steps. */
const STEPS = 100;

let current = 'Working';

/** Runs one stage of a command. A long run shows its `label`, with the progress that `work` reports or else the time. */
export async function withProgress<Result>(
  label: string,
  work: (report: (done: number, total: number) => void) => Result | Promise<Result>,
): Promise<Result> {
  const outer = current;
  let last: number | undefined;
  send({ label: (current = label) });
  try {
    return await work((done, total) => {
      const share = total > 0 ? Math.min(Math.floor((STEPS * done) / total) / STEPS, 1) : undefined;
      if (share !== last) send({ label, share: (last = share) });
    });
  } finally {
    send({ label: (current = outer) });
  }
}
