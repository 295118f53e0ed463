<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import FailureNote from '../components/FailureNote.vue';
import type { Failure } from '../run/protocol.ts';
import { ProblemText } from './document.ts';

const { problem, failure, isStale } = defineProps<{ problem: ProblemText; failure?: Failure; isStale: boolean }>();
defineEmits<{ edit: [problem: ProblemText] }>();

const area = useTemplateRef('area');
const line = computed(() => (failure && !isStale ? problem.lineOf(failure.field) : undefined));

function select(line: number): void {
  if (!area.value) return;
  const lines = area.value.value.split('\n');
  const end = lines.slice(0, line).join('\n').length;
  area.value.focus();
  area.value.setSelectionRange(end - lines[line - 1].length, end);
  area.value.scrollTop = (area.value.scrollHeight * (line - 1)) / lines.length - area.value.clientHeight / 2;
}
</script>

<template>
  <div class="stack">
    <textarea
      ref="area"
      aria-label="Problem file"
      :aria-invalid="!!failure"
      :aria-describedby="failure && 'problem-failure'"
      :class="{ marked: line }"
      :style="{ '--line': line }"
      rows="19"
      wrap="off"
      spellcheck="false"
      autocapitalize="off"
      :value="problem.text"
      @input="$emit('edit', new ProblemText(($event.target as HTMLTextAreaElement).value))"
    />
    <FailureNote v-if="failure" id="problem-failure" :message="failure.message" :is-stale>
      <button v-if="line" type="button" @click="select(line)">Show line {{ line }}</button>
    </FailureNote>
  </div>
</template>

<style scoped>
/* A band behind the line at fault, which scrolls with the text. */
.playground textarea.marked {
  background:
    linear-gradient(var(--vp-c-danger-soft) 0 0) 0 calc(4px + (var(--line) - 1) * 1lh) / 100% 1lh no-repeat local,
    var(--vp-c-bg);
}

/* The error stays in view for as long as the editor does. */
.failure {
  position: sticky;
  bottom: 8px;
}
</style>
