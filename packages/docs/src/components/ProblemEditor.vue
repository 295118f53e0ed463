<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue';
import { ProblemText } from '../problem/document.ts';
import type { Results } from '../run/protocol.ts';

/** On a narrower screen the results come below the editor, so it starts closed. */
const BESIDE_RESULTS = '(min-width: 900px)';

const { problem, download } = defineProps<{ problem: ProblemText; invalid: boolean; download?: Results['download'] }>();
defineEmits<{ edit: [problem: ProblemText] }>();

const details = useTemplateRef('details');
const area = useTemplateRef('area');

function select(line: number): void {
  if (!details.value || !area.value) return;
  const lines = area.value.value.split('\n');
  const end = lines.slice(0, line).join('\n').length;
  details.value.open = true;
  area.value.focus();
  area.value.setSelectionRange(end - lines[line - 1].length, end);
  area.value.scrollTop = (area.value.scrollHeight * (line - 1)) / lines.length - area.value.clientHeight / 2;
}

function save(): void {
  if (!download) return;
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(download.content),
    download: download.name,
  });
  link.click();
  URL.revokeObjectURL(link.href);
}

onMounted(() => details.value?.toggleAttribute('open', matchMedia(BESIDE_RESULTS).matches));
defineExpose({ select });
</script>

<template>
  <div class="row">
    <button type="button" :disabled="!download" @click="save">Download</button>
    <code v-if="download">conelq solve {{ download.name }}</code>
  </div>
  <details ref="details">
    <summary>Edit the problem file</summary>
    <textarea
      ref="area"
      aria-label="Problem file"
      :aria-invalid="invalid"
      :aria-describedby="invalid ? 'problem-failure' : undefined"
      rows="16"
      wrap="off"
      spellcheck="false"
      autocapitalize="off"
      :value="problem.text"
      @input="$emit('edit', new ProblemText(($event.target as HTMLTextAreaElement).value))"
    />
  </details>
</template>

<style scoped>
.playground textarea {
  display: block;
  width: 100%;
  font: 13px/1.5 var(--vp-font-family-mono);
  overflow-wrap: normal;
}

.playground textarea[aria-invalid='true'] {
  border-color: var(--vp-c-danger-1);
}
</style>
