import type { Reply, Request } from '../run/protocol.ts';
import { steps } from './steps.ts';

let latest = 0;

/** Lets the messages that came during a step be heard. */
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

addEventListener('message', async ({ data: { id, job } }: MessageEvent<Request>) => {
  latest = id;
  await pause();
  if (id !== latest) return;
  for await (const step of steps(job)) {
    postMessage({ id, ...step } satisfies Reply);
    await pause();
    if (id !== latest) return;
  }
});
