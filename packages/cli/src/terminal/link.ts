import { parentPort, workerData } from 'node:worker_threads';

/** Text for one of the two streams. */
export type Output = { readonly stdout: string } | { readonly stderr: string };

/** What a command is doing, and the share of it that is done, if that is known. */
export interface Stage {
  readonly label: string;
  readonly share?: number;
}

/** What the command's thread tells the supervisor, which alone touches the terminal. */
export type Message = Output | Stage;

/** What the supervisor gives the command's thread. */
export interface Link {
  /** One shared number: the first of the two threads to change it decides whether files are written. */
  readonly phase: Int32Array;
  readonly columns: number;
  /** Standard output and standard error both go to a terminal. */
  readonly oneScreen: boolean;
}

const PHASES = { working: 0, writing: 1, stopped: 2 };

/** Moves the run into a last phase, and says whether it is there. It is not if the other one came first. */
export function enter({ phase }: Link, name: 'writing' | 'stopped'): boolean {
  Atomics.compareExchange(phase, 0, PHASES.working, PHASES[name]);
  return Atomics.load(phase, 0) === PHASES[name];
}

export const send = (message: Message): void => parentPort?.postMessage(message);

export const columns = (): number => (workerData as Link).columns;

export const oneScreen = (): boolean => (workerData as Link).oneScreen;

/** Holds off Ctrl-C, which would leave a draft or some of the files. If it came first, this never returns. */
export function beginWriting(): void {
  if (!enter(workerData as Link, 'writing')) process.exit();
}
