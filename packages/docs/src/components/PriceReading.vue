<script setup lang="ts">
import { computed } from 'vue';
import type { ProblemText } from '../problem/document.ts';
import { HISTORY } from '../problem/price-files.ts';
import { READING_OPTIONS, withReadingOption } from '../problem/reading-options.ts';
import type { Failure, Results } from '../run/protocol.ts';
import WarningList from './WarningList.vue';

const { problem, failure } = defineProps<{ problem: ProblemText; reading?: Results['reading']; failure?: Failure }>();
const emit = defineEmits<{ edit: [problem: ProblemText] }>();

const asked = computed(() => READING_OPTIONS.filter(({ key }) => failure?.message.includes(`the ${key} option`)));

function setting(key: string): string {
  return String(problem.get([...HISTORY, key]) ?? '');
}

function set(key: string, event: Event): void {
  emit('edit', withReadingOption(problem, key, (event.target as HTMLInputElement).value.trim()));
}

/** Opens the options when an error asks for one, and leaves it to the user to close them. */
function reveal(details: unknown): void {
  if (asked.value.length > 0 && details instanceof HTMLDetailsElement) details.open = true;
}
</script>

<template>
  <div>
    <template v-if="reading">
      <p class="understood">{{ reading.summary }}</p>
      <WarningList :warnings="reading.warnings" />
    </template>
    <details :ref="(details) => reveal(details)">
      <summary>How to read the price files</summary>
      <div class="options">
        <label v-for="option in READING_OPTIONS" :key="option.key" :class="{ asked: asked.includes(option) }">
          <span>{{ option.label }}</span>
          <select v-if="option.choices" :value="setting(option.key)" @change="set(option.key, $event)">
            <option value="">Automatic</option>
            <option v-for="(text, value) in option.choices" :key="value" :value>{{ text }}</option>
          </select>
          <input
            v-else
            type="text"
            placeholder="Automatic"
            :value="setting(option.key)"
            @change="set(option.key, $event)"
          />
        </label>
      </div>
    </details>
  </div>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 8px 10px;
}

label {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: end;
}

.asked {
  color: var(--vp-c-danger-1);
  font-weight: 600;
}

.asked > :is(select, input) {
  border: 2px solid;
}
</style>
