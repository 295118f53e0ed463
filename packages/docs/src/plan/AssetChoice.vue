<script setup lang="ts">
import { computed } from 'vue';
import FailureNote from '../components/FailureNote.vue';

const { offered, chosen } = defineProps<{ offered: readonly string[]; chosen?: readonly string[]; fault?: string }>();
const emit = defineEmits<{ keep: [assets: readonly string[]] }>();

const kept = computed(() => new Set(chosen ?? offered));

function toggle(name: string): void {
  const assets = offered.filter((each) => kept.value.has(each) !== (each === name));
  emit('keep', assets);
}
</script>

<template>
  <fieldset class="stack">
    <legend>Assets: {{ kept.size }} of {{ offered.length }}</legend>
    <div class="row">
      <button type="button" @click="$emit('keep', offered)">All</button>
      <button type="button" @click="$emit('keep', [])">None</button>
    </div>
    <div class="assets">
      <label v-for="name in offered" :key="name">
        <input type="checkbox" :checked="kept.has(name)" @change="toggle(name)" />
        <bdi>{{ name }}</bdi>
      </label>
    </div>
    <FailureNote v-if="fault" :message="fault" />
  </fieldset>
</template>

<style scoped>
.playground legend {
  font-size: inherit;
  font-weight: normal;
}

.assets {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(110px, 1fr));
  gap: 6px 10px;
  max-height: 12em;
  padding: 2px;
  overflow-y: auto;
}

input {
  margin-right: 6px;
  vertical-align: -2px;
}
</style>
