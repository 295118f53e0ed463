<script setup lang="ts">
import { nextTick, reactive, ref, useTemplateRef } from 'vue';
import ModelTab from '../model/ModelTab.vue';
import { isProblemFile } from '../model/price-files.ts';
import PlanTab from '../plan/PlanTab.vue';
import { useFileDrop } from './use-file-drop.ts';
import './playground.css';

const TABS = { plan: 'Plan for a goal', model: 'Solve and verify a model' };
type Tab = keyof typeof TABS;

const shown = ref<Tab>('plan');
/** A tab starts work when it is first shown, and then keeps its input. */
const opened = reactive(new Set<Tab>(['plan']));
const tabs = { plan: useTemplateRef('planTab'), model: useTemplateRef('modelTab') };

function show(tab: Tab): void {
  shown.value = tab;
  opened.add(tab);
}

function onKey(event: KeyboardEvent): void {
  const other = shown.value === 'plan' ? 'model' : 'plan';
  const keys: Record<string, Tab | undefined> = { ArrowLeft: other, ArrowRight: other, Home: 'plan', End: 'model' };
  const tab = keys[event.key];
  if (!tab || event.altKey || event.metaKey) return;
  event.preventDefault();
  show(tab);
  document.getElementById(`${tab}-tab`)?.focus();
}

async function take(files: File[]): Promise<void> {
  if (files.length === 0) return;
  if (files.some(isProblemFile)) show('model');
  await nextTick();
  await tabs[shown.value].value?.choose(files);
}

const { dragging } = useFileDrop(take);
</script>

<template>
  <div class="playground" :class="{ dragging }">
    <div role="tablist" aria-label="Playground" @keydown="onKey">
      <button
        v-for="(title, tab) in TABS"
        :id="`${tab}-tab`"
        :key="tab"
        type="button"
        role="tab"
        :aria-selected="shown === tab"
        :aria-controls="`${tab}-panel`"
        :tabindex="shown === tab ? 0 : -1"
        @click="show(tab)"
      >
        {{ title }}
      </button>
    </div>
    <div id="plan-panel" role="tabpanel" aria-labelledby="plan-tab" :hidden="shown !== 'plan'">
      <PlanTab ref="planTab" @files="take" />
    </div>
    <div id="model-panel" role="tabpanel" aria-labelledby="model-tab" :hidden="shown !== 'model'">
      <ModelTab v-if="opened.has('model')" ref="modelTab" />
    </div>
  </div>
</template>

<style scoped>
.playground {
  margin: 20px 0;
  border-radius: 8px;
}

.dragging {
  outline: 2px dashed var(--vp-c-brand-1);
  outline-offset: 8px;
}

[role='tablist'] {
  display: flex;
  margin-bottom: 16px;
  border-bottom: 1px solid var(--vp-c-divider);
}

.playground [role='tab'] {
  padding: 8px 14px;
  border-width: 0 0 3px;
  border-color: transparent;
  border-radius: 0;
  background: none;
  color: var(--vp-c-text-2);
  font-size: 15px;
  font-weight: 600;
  white-space: normal;
}

.playground [role='tab'][aria-selected='true'] {
  border-color: var(--vp-c-brand-1);
  color: var(--vp-c-brand-1);
}
</style>
