<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue';
import { HISTORY } from '../problem/price-files.ts';
import FailureNote from './FailureNote.vue';
import PriceReading from './PriceReading.vue';
import ProblemControls from './ProblemControls.vue';
import ProblemEditor from './ProblemEditor.vue';
import ProblemResults from './ProblemResults.vue';
import RunStatus from './RunStatus.vue';
import SourcePicker from './SourcePicker.vue';
import { useFileDrop } from './use-file-drop.ts';
import { usePlayground } from './use-playground.ts';
import './playground.css';

const output = useTemplateRef('output');
const editor = useTemplateRef('editor');

const { source, layout, progress, open, choose, slide, edit, type, solve, stop } = usePlayground(output);
const { dragging } = useFileDrop(choose);
const problem = computed(() => source.value.problem);
const failure = computed(() => progress.current.failure ?? progress.stale.failure);

onMounted(solve);
</script>

<template>
  <div class="playground" :class="{ dragging }">
    <section class="input" aria-label="Problem">
      <SourcePicker :source @open="open" @files="choose" />
      <ProblemControls :problem :layout @slide="slide" @edit="edit" />
      <PriceReading v-if="layout.get(HISTORY)" :problem :progress @edit="edit" />
      <ProblemEditor ref="editor" :problem :invalid="!!failure" :download="progress.current.download" @edit="type" />
    </section>
    <FailureNote
      v-if="failure"
      :failure
      :problem
      :is-stale="!progress.current.failure"
      @show="editor?.select($event)"
      @edit="edit"
    />
    <section ref="output" class="output" aria-label="Results">
      <RunStatus :progress @stop="stop" @resume="solve()" />
      <ProblemResults :progress @check-all="solve({ everyCheck: true })" />
    </section>
  </div>
</template>

<style scoped>
.playground {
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
  gap: 10px;
  align-content: start;
  margin-bottom: 12px;
}

/* An error stays in view, and never moves the control that is in use. */
.failure {
  position: sticky;
  bottom: 0;
  z-index: 1;
}

@media (min-width: 900px) {
  .playground {
    --below-nav: calc(var(--vp-nav-height) + 8px);
    display: grid;
    grid-template-columns: minmax(360px, 2fr) minmax(0, 3fr);
    column-gap: 32px;
    align-items: start;
  }

  /* The controls stay beside whichever chart is in view. */
  .input {
    position: sticky;
    top: var(--below-nav);
    max-height: calc(100vh - var(--below-nav));
    padding: 4px;
    overflow-y: auto;
  }

  .failure,
  .output {
    grid-area: 1 / 2;
    scroll-margin-top: var(--below-nav);
  }

  .failure {
    inset-block: var(--below-nav) auto;
    margin-top: 40px;
  }
}
</style>
