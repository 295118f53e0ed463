<script setup lang="ts">
// Reading options: in view if a message has named them, and otherwise folded away.
import { computed, reactive, watchEffect } from 'vue';
import type { ReadingOption, Settings } from './reading-options.ts';
import ReadingField from './ReadingField.vue';

const { options, named } = defineProps<{
  title: string;
  options: readonly ReadingOption[];
  settings: Settings;
  named: readonly string[];
}>();
const emit = defineEmits<{ set: [option: ReadingOption, value: string] }>();

/** A question stays once it is answered, so that the answer can be seen and changed, and keeps the focus. */
const asked = reactive(new Set<string>());
watchEffect(() => named.forEach((key) => asked.add(key)));

const inView = computed(() => options.filter(({ key }) => asked.has(key)));
const folded = computed(() => options.filter(({ key }) => !asked.has(key)));
const set = (option: ReadingOption, value: string): void => emit('set', option, value);
</script>

<template>
  <div v-if="inView.length > 0" class="options">
    <ReadingField v-for="option in inView" :key="option.key" :option :settings @set="set" />
  </div>
  <details v-if="folded.length > 0">
    <summary class="muted">{{ title }}</summary>
    <div class="options">
      <ReadingField v-for="option in folded" :key="option.key" :option :settings @set="set" />
    </div>
  </details>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
  gap: 8px 10px;
}

.playground summary {
  font-weight: normal;
}
</style>
