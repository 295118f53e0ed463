<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import FailureNote from '../components/FailureNote.vue';
import FileButton from '../components/FileButton.vue';
import WarningList from '../components/WarningList.vue';
import type { Failure } from '../run/protocol.ts';
import type { Progress } from '../run/use-results.ts';
import { EXAMPLE_PRICES } from './example-prices.ts';
import { ASSETS_OPTION, FILE_OPTIONS, HISTORY_OPTIONS, mentionedIn, withLabels } from './reading-options.ts';
import type { ReadingOption } from './reading-options.ts';
import ReadingFields from './ReadingFields.vue';
import type { Entry, Prices } from './use-plan.ts';

const { prices, progress, failure, assetsKnown } = defineProps<{
  prices: Prices;
  progress: Readonly<Progress>;
  /** One that the files caused. */
  failure?: Failure;
  assetsKnown: boolean;
}>();
const emit = defineEmits<{
  files: [files: File[]];
  remove: [entry: Entry];
  set: [option: ReadingOption, value: string, entry?: Entry];
}>();

const root = useTemplateRef('root');
const isExample = computed(() => prices.entries[0].file === EXAMPLE_PRICES);
const reading = computed(() => progress.current.reading ?? (failure ? undefined : progress.stale.reading));
const messages = computed(() => [...(failure ? [failure.message] : []), ...(reading.value?.warnings ?? [])]);
const sharedOptions = computed(() => [...HISTORY_OPTIONS, ...(assetsKnown ? [] : [ASSETS_OPTION])]);

/** A message about one file opens with its name. */
function fileOf(message: string): Entry | undefined {
  const { entries } = prices;
  if (entries.length === 1) return entries[0];
  return entries.find(({ file }) => [':', ','].some((mark) => message.startsWith(file.name.normalize() + mark)));
}

const atFault = computed(() => failure && fileOf(failure.message));
const namedFor = (entry: Entry): string[] =>
  messages.value.filter((message) => fileOf(message) === entry).flatMap(mentionedIn);

function remove(entry: Entry): void {
  emit('remove', entry);
  root.value?.querySelector<HTMLElement>('input[type=file]')?.focus();
}
</script>

<template>
  <fieldset ref="root" class="stack">
    <legend>Your prices</legend>
    <div class="row">
      <FileButton @files="$emit('files', $event)">{{ isExample ? 'Choose files' : 'Add files' }}</FileButton>
      <span class="muted">or drop them here: CSV or Excel.</span>
    </div>
    <div v-for="entry in prices.entries" :key="entry.id" class="file stack" role="group" :aria-label="entry.file.name">
      <div class="name">
        <strong>{{ isExample ? 'Example prices, of made-up assets' : entry.file.name }}</strong>
        <button v-if="!isExample" type="button" :aria-label="`Remove ${entry.file.name}`" @click="remove(entry)">
          Remove
        </button>
      </div>
      <FailureNote
        v-if="failure && atFault === entry"
        :message="withLabels(failure.message, failure.field)"
        :is-stale="!progress.current.failure"
      />
      <ReadingFields
        v-if="!isExample"
        title="How to read this file"
        :options="FILE_OPTIONS"
        :settings="entry.settings"
        :named="namedFor(entry)"
        @set="(option, value) => $emit('set', option, value, entry)"
      />
      <p v-else-if="reading" class="reading muted">{{ reading.summary }}</p>
    </div>
    <template v-if="!isExample">
      <FailureNote
        v-if="failure && !atFault"
        :message="withLabels(failure.message, failure.field)"
        :is-stale="!progress.current.failure"
      />
      <p v-if="reading" class="reading muted">{{ reading.summary }}</p>
      <!-- With an answer, the warnings stand beside it. -->
      <WarningList v-if="progress.current.failure" :warnings="reading?.warnings.map((each) => withLabels(each))" />
      <ReadingFields
        :key="prices.entries[0].id"
        title="Which history to use"
        :options="sharedOptions"
        :settings="prices.shared"
        :named="messages.flatMap(mentionedIn)"
        @set="(option, value) => $emit('set', option, value)"
      />
    </template>
  </fieldset>
</template>

<style scoped>
.playground .file {
  gap: 4px;
  padding: 8px 12px;
  border: 1px solid var(--vp-c-divider);
  border-radius: 8px;
}

.name {
  display: flex;
  gap: 12px;
  align-items: center;
  justify-content: space-between;
}
</style>
