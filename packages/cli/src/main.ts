#!/usr/bin/env node
import module from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { supervise } from './terminal/supervisor.ts';

// Node has this from version 22.1 on.
(module as { enableCompileCache?(): unknown }).enableCompileCache?.();

// Solving never pauses, so a command runs on a second thread, and leaves this one free for progress and Ctrl-C.
if (isMainThread) supervise(new URL(import.meta.url));
else void import('./run.ts').then(({ run }) => run());
