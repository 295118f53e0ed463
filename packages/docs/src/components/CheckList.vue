<script setup lang="ts">
import type { Check } from '@conelq/api/verify';
import { computed } from 'vue';
import type { Results } from '../run/protocol.ts';

const { checks } = defineProps<{ checks: NonNullable<Results['checks']> }>();
defineEmits<{ checkAll: [] }>();

const TONES = { passed: 'good', failed: 'bad', skipped: 'muted' };

const verdict = computed(() => {
  if (!('counts' in checks)) return { tone: 'bad', text: `The checks could not be run. ${checks.message}` };
  const counts = Object.entries(checks.counts).filter(([, count]) => count > 0);
  const text = counts.map(([status, count]) => `${count} ${status}`).join(', ');
  return { tone: checks.passed ? 'good' : 'bad', text: `Checks: ${text || 'none apply'}` };
});

function figure({ method }: Check, value?: number): string {
  if (value === undefined) return '';
  if (method === 'statistical') return `${Number(value.toPrecision(2))} s.e.`;
  return value === 0 ? '0' : value.toExponential(1).replace('.0', '');
}
</script>

<template>
  <details class="checks">
    <summary :class="verdict.tone">{{ verdict.text }}</summary>
    <table v-if="'checks' in checks" tabindex="0">
      <thead>
        <tr>
          <th v-for="name in ['Check', 'Result', 'Residual']" :key="name" scope="col">{{ name }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="check in checks.checks" :key="check.name">
          <td>
            {{ check.name }}
            <small class="muted">{{ check.reason ?? check.detail }}</small>
          </td>
          <td :class="TONES[check.status]">
            {{ check.status }} <small class="muted">{{ check.method }}</small>
          </td>
          <td>
            {{ figure(check, check.residual) }}
            <small v-if="check.tolerance" class="muted">limit {{ figure(check, check.tolerance) }}</small>
          </td>
        </tr>
      </tbody>
    </table>
    <button type="button" @click="$emit('checkAll')">Run the slow checks too</button>
  </details>
</template>

<style scoped>
.checks {
  margin-top: 12px;
}

td:last-child {
  white-space: nowrap;
}
</style>
