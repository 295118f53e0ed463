<script setup lang="ts">
import { computed } from 'vue';
import type { Progress } from '../run/use-results.ts';

const { progress } = defineProps<{ progress: Readonly<Progress> }>();
defineEmits<{ stop: []; resume: [] }>();

const status = computed(() => {
  if (progress.doing) return `${progress.doing}…`;
  if (progress.stopped) return 'Stopped.';
  if (!progress.current.failure) return 'Up to date.';
  return `No answer: see the error.${progress.stale.summary ? ' The faded results are from before it.' : ''}`;
});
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
  </div>
</template>

<style scoped>
.status {
  display: flex;
  align-items: center;
  justify-content: space-between;
  margin-bottom: 8px;
}

.idle {
  visibility: hidden;
}
</style>
