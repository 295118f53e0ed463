<script setup lang="ts">
import { computed } from 'vue';
import type { Progress } from '../run/use-results.ts';

const { progress } = defineProps<{ progress: Readonly<Progress> }>();
defineEmits<{ stop: []; resume: [] }>();

const status = computed(() => {
  if (progress.doing) return `${progress.doing}…`;
  if (progress.stopped) return 'Stopped.';
  return progress.current.failure ? 'No answer: see the message by the problem.' : 'Up to date.';
});
</script>

<template>
  <div class="row status">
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
  justify-content: space-between;
  margin-bottom: 8px;
}

.idle {
  visibility: hidden;
}
</style>
