<script setup lang="ts">
// Makes a snippet of the page editable, and keeps its output and picture up to date. Without scripts they stay as built.
import { withBase } from 'vitepress';
import { onMounted, onUnmounted, ref, useTemplateRef } from 'vue';
import type { ExampleReply, ExampleRequest } from './worker.ts';

declare const EXAMPLE_WORKER_PATH: string;

/** In milliseconds: the pause in typing before a run, and the longest that a run may take. */
const [PAUSE, PATIENCE] = [150, 15_000];
const CHART_WIDTH = { least: 300, most: 560 };

const root = useTemplateRef('root');
const state = ref<'built' | 'running' | 'done' | 'failed'>('built');
const part = <Kind extends HTMLElement>(selector: string): Kind => root.value?.querySelector(selector) as Kind;
let worker: Worker | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function stop(): void {
  clearTimeout(timer);
  worker?.terminate();
  worker = undefined;
}

function show({ printed, failed, svg, title }: ExampleReply): void {
  clearTimeout(timer);
  state.value = failed ? 'failed' : 'done';
  part('.language-text code').textContent = printed;
  if (svg) Object.assign(part('img'), { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: title });
}

function giveUp(printed: string): void {
  stop();
  show({ printed, failed: true });
}

function run(): void {
  if (state.value === 'running') stop();
  state.value = 'running';
  worker ??= new Worker(withBase(EXAMPLE_WORKER_PATH), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<ExampleReply>) => show(data);
  worker.onerror = () => giveUp('The solver could not be loaded. Reload the page.');
  const width = Math.min(Math.max(part('img').parentElement?.clientWidth ?? 0, CHART_WIDTH.least), CHART_WIDTH.most);
  worker.postMessage({ code: part('.language-ts code').innerText, width } satisfies ExampleRequest);
  timer = setTimeout(giveUp, PATIENCE, 'This takes too long for the page. Try a smaller model.');
}

let pause: ReturnType<typeof setTimeout> | undefined;

function edited(): void {
  clearTimeout(pause);
  pause = setTimeout(run, PAUSE);
}

onMounted(() => {
  const editor = {
    contentEditable: 'plaintext-only',
    role: 'textbox',
    ariaMultiLine: 'true',
    ariaLabel: 'The example',
  };
  Object.assign(part('.language-ts code'), { ...editor, spellcheck: false });
  part('.language-text code').ariaLive = 'polite';
  run();
});

onUnmounted(() => {
  clearTimeout(pause);
  stop();
});
</script>

<template>
  <div ref="root" class="live-example" :data-state="state" @input="edited">
    <slot />
    <small>{{ state === 'built' ? '' : 'Change a number in the code, and the result follows.' }}</small>
  </div>
</template>
