<script setup lang="ts">
import { computed } from 'vue';
import type { ProblemText } from '../problem/document.ts';
import { READING_OPTIONS } from '../problem/reading-options.ts';
import type { Failure } from '../run/protocol.ts';
import ReadingField from './ReadingField.vue';

const { failure, problem } = defineProps<{ failure: Failure; problem: ProblemText; isStale: boolean }>();
defineEmits<{ show: [line: number]; edit: [problem: ProblemText] }>();

const line = computed(() => problem.lineOf(failure.field));
const remedies = computed(() => READING_OPTIONS.filter(({ key }) => failure.message.includes(`the ${key} option`)));
</script>

<template>
  <div class="failure">
    <div :class="{ stale: isStale }">
      <p id="problem-failure" role="alert">{{ failure.message }}</p>
      <ReadingField v-for="option in remedies" :key="option.key" :problem :option @edit="$emit('edit', $event)" />
      <div class="row">
        <button v-if="line" type="button" @click="$emit('show', line)">Show line {{ line }}</button>
        <span class="muted">{{ failure.code }}</span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.failure {
  padding: 10px 12px;
  border-left: 4px solid var(--vp-c-danger-1);
  border-radius: 6px;
  background: color-mix(in srgb, var(--vp-c-danger-1) 12%, var(--vp-c-bg));
}

.failure > div {
  display: grid;
  gap: 6px;
}
</style>
