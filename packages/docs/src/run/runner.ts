import type { Job, Reply, Request } from './protocol.ts';

const WORKER_FAILED = 'The solver could not be loaded, or ran out of memory. Change the input or reload the page.';

/** Runs jobs in a worker, and passes on only the replies to the latest. */
export class Runner {
  private readonly url: string;
  private readonly onReply: (reply: Reply) => void;
  private readonly patience: number;
  private worker?: Worker;
  private latest?: Request;
  private lastId = 0;
  /** The worker has begun a job and not ended it. A worker that is still loading is not worth replacing. */
  private working = false;
  private impatience?: ReturnType<typeof setTimeout>;

  /** A new job waits `patience` milliseconds for the worker to leave a stale one, and then gets a new worker. */
  constructor(url: string, patience: number, onReply: (reply: Reply) => void) {
    this.patience = patience;
    this.url = url;
    this.onReply = onReply;
  }

  run(job: Job): void {
    this.latest = { id: ++this.lastId, job };
    this.worker ??= this.startWorker();
    this.worker.postMessage(this.latest);
    this.watch();
  }

  /** Ends the worker wherever it is, which is the only way to interrupt a step. */
  stop(): void {
    this.worker?.terminate();
    clearTimeout(this.impatience);
    this.worker = this.latest = this.impatience = undefined;
    this.working = false;
  }

  private startWorker(): Worker {
    const worker = new Worker(this.url, { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.worker && this.receive(data);
    worker.onerror = () => {
      this.stop();
      this.onReply({ id: this.lastId, results: { failure: { message: WORKER_FAILED } } });
    };
    return worker;
  }

  private receive(reply: Reply): void {
    this.working = reply.next !== undefined;
    const isLatest = reply.id === this.lastId;
    if (!isLatest && this.working) return this.watch();
    clearTimeout(this.impatience);
    this.impatience = undefined;
    if (isLatest) this.onReply(reply);
  }

  /** Gives the latest job to a new worker if this one stays in a stale step. */
  private watch(): void {
    if (!this.working) return;
    this.impatience ??= setTimeout(() => {
      const waiting = this.latest;
      this.stop();
      if (waiting) this.run(waiting.job);
    }, this.patience);
  }
}
