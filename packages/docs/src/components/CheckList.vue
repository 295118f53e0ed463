<script setup lang="ts">
import { computed } from 'vue';
import type { Results } from '../run/protocol.ts';
import ReportPart from './ReportPart.vue';

const { checks } = defineProps<{ checks: NonNullable<Results['checks']> }>();
defineEmits<{ checkAll: [] }>();

const verdict = computed(() => {
  if (!('counts' in checks)) return { tone: 'bad', text: `The checks could not be run. ${checks.message}` };
  const counts = Object.entries(checks.counts).filter(([, count]) => count > 0);
  const text = counts.map(([status, count]) => `${count} ${status}`).join(', ');
  return { tone: checks.passed ? 'good' : 'bad', text: `Checks: ${text || 'none apply'}` };
});
</script>

<template>
  <details class="checks">
    <summary :class="verdict.tone">{{ verdict.text }}</summary>
    <ReportPart v-if="'tables' in checks" :html="checks.tables" />
    <button type="button" @click="$emit('checkAll')">Run the slow checks too</button>
  </details>
</template>

<style scoped>
.checks {
  margin-top: 12px;
}
</style>
