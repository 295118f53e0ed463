<script setup lang="ts">
import { computed, onMounted, ref, shallowRef, useTemplateRef } from 'vue';
import type { ProblemText } from '../problem/document.ts';
import { EXAMPLES, type Source } from '../problem/examples.ts';
import { HISTORY, withFiles } from '../problem/price-files.ts';
import { slidersFor } from '../problem/sliders.ts';
import { useResults } from '../run/use-results.ts';
import FailureNote from './FailureNote.vue';
import PriceReading from './PriceReading.vue';
import ProblemControls from './ProblemControls.vue';
import ProblemEditor from './ProblemEditor.vue';
import ProblemResults from './ProblemResults.vue';
import RunStatus from './RunStatus.vue';
import SourcePicker from './SourcePicker.vue';
import './playground.css';

/** Text is often wrong in the middle of a word, so a keystroke waits this many milliseconds for the next. */
const TYPING_DELAY = 300;
const CHART_WIDTHS = { least: 280, most: 760 };

const source = shallowRef<Source>(EXAMPLES[0]);
const example = ref<number | undefined>(0);
/** The problem whose numbers set the sliders' ranges, which must hold still while a slider moves. */
const anchor = shallowRef(source.value.problem);
const sliders = computed(() => slidersFor(anchor.value));
const dragging = ref(false);
const output = useTemplateRef('output');
const editor = useTemplateRef('editor');

const { progress, run, stop } = useResults();
const failure = computed(() => progress.current.failure ?? progress.stale.failure);

function solve({ delay = 0, everyCheck = false } = {}): void {
  const { problem, files } = source.value;
  const chartWidth = Math.min(Math.max(output.value?.clientWidth ?? 0, CHART_WIDTHS.least), CHART_WIDTHS.most);
  run({ text: problem.text, files, chartWidth, everyCheck }, delay);
}

function slide(problem: ProblemText, delay = 0): void {
  source.value = { problem, files: source.value.files };
  solve({ delay });
}

function edit(problem: ProblemText, delay = 0): void {
  anchor.value = problem;
  slide(problem, delay);
}

function open(next: Source, index?: number): void {
  source.value = next;
  example.value = index;
  edit(next.problem);
}

async function choose(files: readonly File[]): Promise<void> {
  dragging.value = false;
  if (files.length > 0) open(await withFiles(source.value, files));
}

/** Takes over only drags of files, so that text can still be dragged in the editor. */
function drag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  if (event.type === 'drop') void choose([...event.dataTransfer.files]);
  else dragging.value = true;
}

onMounted(solve);
</script>

<template>
  <div class="playground" :class="{ dragging }" @dragover="drag" @drop="drag" @dragleave="dragging = false">
    <section class="input" aria-label="Problem">
      <SourcePicker :example @example="open(EXAMPLES[$event], $event)" @files="choose" />
      <ProblemControls :problem="source.problem" :sliders @slide="slide" @edit="edit" />
      <FailureNote
        v-if="failure"
        :class="{ stale: !progress.current.failure }"
        :failure
        :line="source.problem.lineOf(failure.field)"
        @show="editor?.select($event)"
      />
      <PriceReading
        v-if="source.problem.get(HISTORY) !== undefined"
        :class="{ stale: progress.doing && !progress.current.reading }"
        :problem="source.problem"
        :reading="progress.current.reading ?? progress.stale.reading"
        :failure
        @edit="edit"
      />
      <ProblemEditor
        ref="editor"
        :problem="source.problem"
        :invalid="failure !== undefined"
        :download="progress.current.download"
        @edit="edit($event, TYPING_DELAY)"
      />
    </section>
    <section ref="output" class="output" aria-label="Results">
      <RunStatus :progress @stop="stop" @resume="solve()" />
      <ProblemResults :progress @check-all="solve({ everyCheck: true })" />
    </section>
  </div>
</template>

<style scoped>
.playground {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 16px 32px;
  margin: 24px 0;
  border-radius: 8px;
}

.dragging {
  outline: 2px dashed var(--vp-c-brand-1);
  outline-offset: 8px;
}

.input {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 14px;
  align-content: start;
}

@media (min-width: 900px) {
  .playground {
    grid-template-columns: minmax(360px, 2fr) minmax(0, 3fr);
    align-items: start;
  }

  /* The controls stay beside whichever chart is in view. */
  .input {
    position: sticky;
    top: calc(var(--vp-nav-height) + 8px);
    max-height: calc(100vh - var(--vp-nav-height) - 16px);
    padding: 4px;
    overflow-y: auto;
  }
}
</style>
