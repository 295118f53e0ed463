<script setup lang="ts">
import { computed } from 'vue';
import type { ProblemText } from '../problem/document.ts';
import { HISTORY } from '../problem/price-files.ts';
import { withReadingOption, type ReadingOption } from '../problem/reading-options.ts';

const { problem, option } = defineProps<{ problem: ProblemText; option: ReadingOption }>();
const emit = defineEmits<{ edit: [problem: ProblemText] }>();

const setting = computed(() => String(problem.get([...HISTORY, option.key]) ?? ''));
const disabled = computed(() => !problem.get(HISTORY));

function set(event: Event): void {
  emit('edit', withReadingOption(problem, option.key, (event.target as HTMLInputElement).value.trim()));
}
</script>

<template>
  <label>
    <span>{{ option.label }}</span>
    <select v-if="option.choices" :value="setting" :disabled @change="set">
      <option value="">Automatic</option>
      <option v-for="(text, value) in option.choices" :key="value" :value>{{ text }}</option>
    </select>
    <input v-else type="text" placeholder="Automatic" :value="setting" :disabled @change="set" />
  </label>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: end;
}
</style>
