import { Worker } from 'node:worker_threads';
import { enter, type Link, type Message, type Output } from './link.ts';
import { Meter } from './meter.ts';
import { bug, failureOutput, type Failure } from './print.ts';

const DEFAULT_COLUMNS = 80;
const BAD_INPUT = 2;
/** A thread that waits for a pipe cannot be stopped. After this long, the signal itself ends the process. */
const PATIENCE_MILLISECONDS = 2_000;

const CANCELLED: Failure = { code: 'CANCELLED', message: 'Stopped. Nothing was written.', exitCode: 130 };
const OUT_OF_MEMORY: Failure = {
  code: 'LIMIT_EXCEEDED',
  message: 'This run needs more memory than Node has. Give less input, or raise --max-old-space-size in NODE_OPTIONS.',
  exitCode: BAD_INPUT,
};

/** Runs `script` on a thread, and looks after the terminal for it: its output, its progress and Ctrl-C. */
export function supervise(script: URL): void {
  const argv = process.argv.slice(2);
  const link: Link = {
    phase: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
    columns: process.stdout.columns || DEFAULT_COLUMNS,
    oneScreen: process.stdout.isTTY && process.stderr.isTTY,
  };
  const thread = new Worker(script, { argv, workerData: link });
  const meter = new Meter();

  const write = (output: Output): void => {
    if ('stdout' in output) {
      meter.stop();
      process.stdout.write(output.stdout);
    } else {
      meter.clear();
      process.stderr.write(output.stderr);
    }
  };
  const fail = (failure: Failure): void => {
    thread.removeAllListeners('message');
    meter.stop();
    write(failureOutput(failure, argv.includes('--json')));
    process.exitCode = failure.exitCode;
  };
  let delivered = false;

  thread.on('message', (message: Message) => {
    delivered ||= 'stdout' in message;
    if ('label' in message) meter.stage = message;
    else write(message);
  });
  thread.on('error', (error: NodeJS.ErrnoException) => {
    fail(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : bug(error));
  });
  thread.on('exit', (code) => {
    meter.stop();
    process.exitCode ??= code;
  });
  // Only the first is caught, so that a second Ctrl-C ends the process whatever it is doing.
  process.once('SIGINT', () => {
    if (delivered || !enter(link, 'stopped')) return;
    fail(CANCELLED);
    void thread.terminate();
    setTimeout(() => process.kill(process.pid, 'SIGINT'), PATIENCE_MILLISECONDS).unref();
  });
  // A reader such as `head` may close the pipe before the output ends, which is no failure.
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => code === 'EPIPE' || process.exit(BAD_INPUT));
  process.stderr.on('error', () => meter.stop());
}
