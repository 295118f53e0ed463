<script setup lang="ts">
import { computed, ref } from 'vue';
import FailureNote from '../components/FailureNote.vue';
import { sliderRange } from '../components/slider-range.ts';
import { readTerm, type Term } from './terms.ts';

const YEARS = { min: 1, max: 50, step: 1 };
/** A slider for money reaches this many times the amount that was last typed, or `USUAL_AMOUNT` after a zero. */
const [REACH, USUAL_AMOUNT] = [3, 30_000];

const { term } = defineProps<{ term: Term; fault?: string }>();
const text = defineModel<string>({ required: true });

const id = computed(() => `term-${term.key}`);
const value = computed(() => readTerm(term, text.value).value ?? 0);
const typed = ref(value.value);
const range = computed(() => {
  if (term.unit === 'years') return { ...YEARS, max: Math.max(YEARS.max, Math.ceil(typed.value)) };
  return term.unit === 'money' ? sliderRange([0, REACH * (typed.value || USUAL_AMOUNT)]) : undefined;
});

function type(event: Event): void {
  const entered = (event.target as HTMLInputElement).value;
  text.value = entered;
  typed.value = readTerm(term, entered).value ?? typed.value;
}

function slide(event: Event): void {
  text.value = (event.target as HTMLInputElement).valueAsNumber.toLocaleString('en', { maximumFractionDigits: 2 });
}
</script>

<template>
  <div class="term" :class="{ slides: range }">
    <slot>
      <label :for="id">{{ term.label }}</label>
    </slot>
    <input v-if="range" type="range" :aria-label="term.label" v-bind="range" :value @input="slide" />
    <input
      :id
      type="text"
      inputmode="decimal"
      autocomplete="off"
      :aria-label="term.label"
      :placeholder="term.blank"
      :aria-invalid="!!fault"
      :aria-describedby="fault || term.hint ? `${id}-note` : undefined"
      :value="text"
      @input="type"
    />
    <FailureNote v-if="fault" :id="`${id}-note`" class="note" :message="fault" />
    <small v-else-if="term.hint" :id="`${id}-note`" class="note muted">{{ term.hint }}</small>
  </div>
</template>

<style scoped>
.term {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 7.5em;
  gap: 2px 10px;
  align-items: center;
}

.slides {
  grid-template-columns: 9.6em minmax(0, 1fr) 7.5em;
}

input[type='range'] {
  height: 32px;
}

input[type='text'] {
  width: 100%;
  text-align: right;
}

.note {
  grid-column: 1 / -1;
}

@media (max-width: 480px) {
  .slides {
    grid-template-columns: minmax(0, 1fr) 8.5em;
  }

  .slides > :first-child {
    grid-column: 1 / -1;
    justify-self: start;
  }
}
</style>
