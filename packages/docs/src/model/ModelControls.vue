<script setup lang="ts">
import { computed } from 'vue';
import type { Path, ProblemText } from './document.ts';
import { slidersFor, switchesFor, type Switch } from './sliders.ts';

const { problem, layout } = defineProps<{ problem: ProblemText; layout: ProblemText }>();
/** `slide` stays within a slider's range; `edit` may need new ranges. */
const emit = defineEmits<{ slide: [problem: ProblemText]; edit: [problem: ProblemText] }>();

const sliders = computed(() => slidersFor(layout));
const switches = computed(() => switchesFor(layout));

const isNumber = (path: Path): boolean => Number.isFinite(problem.get(path));
const canTurn = ({ label }: Switch): boolean => switchesFor(problem).some((each) => each.label === label);
const inputOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement;

function enter(path: Path, event: Event): void {
  const input = inputOf(event);
  if (Number.isFinite(input.valueAsNumber)) emit('edit', problem.with(path, input.valueAsNumber));
  else input.value = String(problem.get(path));
}

function turn({ path, on }: Switch, event: Event): void {
  emit('edit', problem.with(path, inputOf(event).checked ? on : undefined));
}
</script>

<template>
  <div v-if="sliders.length > 0" class="sliders">
    <template v-for="{ label, path, min, max, step } in sliders" :key="label">
      <span aria-hidden="true">{{ label }}</span>
      <input
        type="range"
        :aria-label="label"
        :min
        :max
        :step
        :value="isNumber(path) ? problem.get(path) : ''"
        :disabled="!isNumber(path)"
        @input="emit('slide', problem.with(path, inputOf($event).valueAsNumber))"
      />
      <input
        type="number"
        step="any"
        :aria-label="label"
        :value="isNumber(path) ? problem.get(path) : ''"
        :disabled="!isNumber(path)"
        @change="enter(path, $event)"
      />
    </template>
  </div>
  <div v-if="switches.length > 0" class="row">
    <label v-for="each in switches" :key="each.label">
      <input
        type="checkbox"
        :disabled="!canTurn(each)"
        :checked="Boolean(problem.get(each.path))"
        @change="turn(each, $event)"
      />
      {{ each.label }}
    </label>
  </div>
</template>

<style scoped>
.sliders {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr) 6.5em;
  gap: 6px 10px;
  align-items: center;
}

@media (max-width: 480px) {
  .sliders {
    grid-template-columns: min-content minmax(0, 1fr) 6.5em;
    overflow-wrap: normal;
  }
}

input[type='range'] {
  height: 32px;
}

input[type='number'] {
  width: 100%;
  text-align: right;
}

input[type='checkbox'] {
  margin-right: 4px;
  vertical-align: -2px;
}
</style>
