<script setup lang="ts">
import type { ReadingOption, Settings } from './reading-options.ts';

const { option } = defineProps<{ option: ReadingOption; settings: Settings }>();
const emit = defineEmits<{ set: [option: ReadingOption, value: string] }>();

const set = (event: Event): void => emit('set', option, (event.target as HTMLInputElement).value.trim());
</script>

<template>
  <label>
    <span>{{ option.label }}</span>
    <select v-if="option.choices" :value="settings[option.key] ?? ''" @change="set">
      <option value="">Automatic</option>
      <option v-for="(text, value) in option.choices" :key="value" :value>{{ text }}</option>
    </select>
    <input
      v-else
      v-bind="{ defaultValue: settings[option.key] ?? '' }"
      type="text"
      :placeholder="option.example ?? 'Automatic'"
      @change="set"
    />
  </label>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: end;
}
</style>
