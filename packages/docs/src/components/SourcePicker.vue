<script setup lang="ts">
import { EXAMPLES, type Source } from '../problem/examples.ts';

defineProps<{ source: Source }>();
const emit = defineEmits<{ open: [source: Source]; files: [files: File[]] }>();

function chooseExample(event: Event): void {
  emit('open', EXAMPLES[(event.target as HTMLSelectElement).selectedIndex]);
}

function chooseFiles(event: Event): void {
  const input = event.target as HTMLInputElement;
  emit('files', [...(input.files ?? [])]);
  // Otherwise choosing the same file again, once it is mended, would not be a change.
  input.value = '';
}
</script>

<template>
  <label class="example">
    Example
    <select :value="EXAMPLES.findIndex((each) => each === source)" @change="chooseExample">
      <option v-for="({ title }, index) in EXAMPLES" :key="title" :value="index">{{ title }}</option>
      <option value="-1" disabled hidden>Your own problem</option>
    </select>
  </label>
  <div class="row">
    <label class="button">
      Choose files
      <input class="visually-hidden" type="file" multiple @change="chooseFiles" />
    </label>
    <span class="muted">or drop them: prices, or a problem.</span>
  </div>
</template>

<style scoped>
.example {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 12px;
  align-items: center;
}

.button {
  position: relative;
  align-content: center;
}
</style>
