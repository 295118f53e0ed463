<script setup lang="ts">
import { computed } from 'vue';
import type { ProblemText } from '../problem/document.ts';
import { READING_OPTIONS } from '../problem/reading-options.ts';
import type { Progress } from '../run/use-results.ts';
import ReadingField from './ReadingField.vue';

const { progress } = defineProps<{ problem: ProblemText; progress: Readonly<Progress> }>();
const emit = defineEmits<{ edit: [problem: ProblemText] }>();

const reading = computed(() => progress.current.reading ?? progress.stale.reading);
const edit = (problem: ProblemText): void => emit('edit', problem);
</script>

<template>
  <div v-if="reading" class="reading" :class="{ stale: !progress.current.reading }">
    <p>{{ reading.summary }}</p>
    <ul v-if="reading.warnings.length > 0" class="warnings" aria-label="Warnings">
      <li v-for="warning in reading.warnings" :key="warning">{{ warning }}</li>
    </ul>
  </div>
  <details>
    <summary>How to read the price files</summary>
    <div class="options">
      <ReadingField v-for="option in READING_OPTIONS" :key="option.key" :problem :option @edit="edit" />
    </div>
  </details>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 8px 10px;
}
</style>
