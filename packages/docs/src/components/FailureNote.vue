<script setup lang="ts">
import type { Failure } from '../run/protocol.ts';

defineProps<{ failure: Failure; line?: number }>();
defineEmits<{ show: [line: number] }>();
</script>

<template>
  <div class="failure">
    <p id="problem-failure" role="alert">{{ failure.message }}</p>
    <div class="row">
      <button v-if="line" type="button" @click="$emit('show', line)">Show line {{ line }}</button>
      <span class="muted">{{ failure.code }}</span>
    </div>
  </div>
</template>

<style scoped>
.failure {
  display: grid;
  gap: 6px;
  padding: 10px 12px;
  border-left: 4px solid var(--vp-c-danger-1);
  border-radius: 6px;
  background: var(--vp-c-danger-soft);
}
</style>
