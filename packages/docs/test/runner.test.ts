import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Runner } from '../src/run/runner.ts';

let workers, replies, runner;

class FakeWorker {
  postMessage = vi.fn();
  terminate = vi.fn();
  constructor() {
    workers.push(this);
  }
}

const reply = (worker, id, next?) => workers[worker].onmessage({ data: { id, results: {}, next } });

beforeEach(() => {
  [workers, replies] = [[], []];
  vi.useFakeTimers();
  vi.stubGlobal('Worker', FakeWorker);
  runner = new Runner('worker.js', 1500, (each) => replies.push(each));
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

it('drops the replies to a stale job, and keeps a worker that moves on', () => {
  runner.run('first');
  reply(0, 1, 'Solving');
  runner.run('second');
  reply(0, 1, 'Drawing');
  reply(0, 2, 'Reading');
  vi.runAllTimers();
  expect(replies.map(({ id, next }) => `${id} ${next}`)).toEqual(['1 Solving', '2 Reading']);
  expect(workers).toHaveLength(1);
});

it('gives the latest job to a new worker when the old one is stuck in a stale step', () => {
  runner.run('runaway');
  reply(0, 1, 'Solving');
  runner.run('second');
  runner.run('third');
  vi.runAllTimers();
  expect(workers[0].terminate).toHaveBeenCalledOnce();
  expect(workers[1].postMessage.mock.calls.map(([{ job }]) => job)).toEqual(['third']);
});

it('is not put off by a stale step that keeps telling its progress', () => {
  runner.run('long');
  reply(0, 1, 'Verifying');
  runner.run('second');
  for (let step = 0; step < 4; step++) {
    vi.advanceTimersByTime(500);
    reply(0, 1, 'Verifying');
  }
  expect(workers[0].terminate).toHaveBeenCalledOnce();
});

it('waits for a worker that is still loading', () => {
  runner.run('first');
  runner.run('second');
  vi.runAllTimers();
  expect(workers).toHaveLength(1);
});

it('hears nothing after a stop', () => {
  runner.run('first');
  runner.stop();
  reply(0, 1);
  expect(workers[0].terminate).toHaveBeenCalledOnce();
  expect(replies).toEqual([]);
});

it('reports a worker that fails, and starts another for the next job', () => {
  runner.run('first');
  workers[0].onerror();
  expect(replies[0].results.failure.message).toContain('could not be loaded');
  runner.run('second');
  expect(workers).toHaveLength(2);
});
