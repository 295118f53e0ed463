import type { Reply, Request, Step } from '../run/protocol.ts';
import { failureOf } from './failure.ts';
import { modelSteps } from './model.ts';
import { planSteps } from './plan.ts';

let running = new AbortController();

/** Lets the messages that came during a step be heard. */
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

addEventListener('message', async ({ data: { id, job } }: MessageEvent<Request>) => {
  running.abort();
  const { signal } = (running = new AbortController());
  const reply = (step: Step): void => postMessage({ id, ...step } satisfies Reply);
  const onProgress = (next: string): void => reply({ results: {}, next });
  await pause();
  if (signal.aborted) return;
  try {
    for await (const step of job.kind === 'plan' ? planSteps(job) : modelSteps(job, { signal, onProgress })) {
      if (signal.aborted) return;
      reply(step);
      if (step.results.failure) return;
      await pause();
      if (signal.aborted) return;
    }
    reply({ results: {} });
  } catch (error) {
    if (!signal.aborted) reply({ results: { failure: failureOf(error) } });
  }
});
