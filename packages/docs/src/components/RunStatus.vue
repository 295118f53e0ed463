<script setup lang="ts">
import { computed } from 'vue';
import type { Progress } from '../run/use-results.ts';
import FailureNote from './FailureNote.vue';

const { progress } = defineProps<{ progress: Readonly<Progress> }>();
defineEmits<{ stop: []; resume: []; report: [] }>();

const status = computed(() => {
  if (progress.doing) return `${progress.doing}…`;
  if (progress.stopped) return 'Stopped.';
  if (!progress.current.failure) return 'Up to date.';
  return `No answer: see the error.${progress.stale.summary ? ' The faded results are from before it.' : ''}`;
});
const report = computed(() => progress.current.report);
</script>

<template>
  <div class="status">
    <p class="muted" role="status" :aria-busy="progress.doing !== undefined">{{ status }}</p>
    <button
      type="button"
      :class="{ idle: !progress.doing && !progress.stopped }"
      @click="progress.stopped ? $emit('resume') : $emit('stop')"
    >
      {{ progress.stopped ? 'Run again' : 'Stop' }}
    </button>
    <button type="button" :disabled="!progress.current.summary" @click="$emit('report')">Download report</button>
  </div>
  <FailureNote v-if="report && 'message' in report" :message="`The report could not be made. ${report.message}`" />
</template>

<style scoped>
.status {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto auto;
  gap: 8px;
  align-items: center;
  margin-bottom: 12px;
}

.idle {
  visibility: hidden;
}

@media (max-width: 480px) {
  .status {
    grid-template-columns: auto auto;
    justify-content: space-between;
  }

  .status p {
    grid-column: 1 / -1;
  }
}
</style>
