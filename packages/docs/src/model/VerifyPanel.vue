<script setup lang="ts">
import { computed } from 'vue';
import FailureNote from '../components/FailureNote.vue';
import ReportPart from '../components/ReportPart.vue';
import type { Progress } from '../run/use-results.ts';

const { progress } = defineProps<{ progress: Readonly<Progress> }>();
const figures = defineModel<string>('figures', { required: true });
defineEmits<{ verify: [] }>();

const checks = computed(() => progress.current.checks);
const failure = computed(() => (checks.value && 'message' in checks.value ? checks.value : undefined));
const ofOthers = computed(() => figures.value.trim() !== '');
</script>

<template>
  <section class="verification stack" aria-label="Verification">
    <div class="row">
      <button type="button" :disabled="!progress.current.summary" @click="$emit('verify')">
        {{ ofOthers ? 'Verify these figures' : 'Verify' }}
      </button>
      <span v-if="!checks" class="muted">No verdict yet. The checks take from seconds to minutes.</span>
      <span v-else-if="ofOthers" class="muted">This is about the figures that you gave, and not conelq's answer.</span>
    </div>
    <div aria-live="polite">
      <ReportPart v-if="checks && 'verdict' in checks" :data-verdict="checks.verdict" :html="checks.headline" />
    </div>
    <details v-if="checks && 'verdict' in checks" :open="checks.verdict !== 'verified'">
      <summary>The evidence</summary>
      <ReportPart :html="checks.tables" />
    </details>
    <details>
      <summary>Check someone else's figures</summary>
      <label>
        Their figures, in YAML or JSON, under the keys of <code>conelq solve --json</code>
        <textarea
          v-model="figures"
          rows="4"
          spellcheck="false"
          autocapitalize="off"
          placeholder="positive: { G: 0.47 }"
          :aria-invalid="ofOthers && !!failure"
          :aria-describedby="failure && 'checks-failure'"
        />
      </label>
    </details>
    <FailureNote v-if="failure" id="checks-failure" :message="`No verdict. ${failure.message}`" />
  </section>
</template>

<style scoped>
.playground .verification {
  gap: 6px;
  margin-top: 16px;
  padding: 12px;
  border: 1px solid var(--vp-c-divider);
  border-radius: 8px;
}
</style>
