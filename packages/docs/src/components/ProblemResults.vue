<script setup lang="ts">
import { computed } from 'vue';
import { chartsOf, type Progress } from '../run/use-results.ts';
import ChartFigure from './ChartFigure.vue';
import CheckList from './CheckList.vue';
import SummaryTable from './SummaryTable.vue';
import WarningList from './WarningList.vue';

const { progress } = defineProps<{ progress: Readonly<Progress> }>();
defineEmits<{ checkAll: [] }>();

const summary = computed(() => progress.current.summary ?? progress.stale.summary);
const checks = computed(() => progress.current.checks ?? progress.stale.checks);
</script>

<template>
  <div v-if="summary" :class="{ stale: !progress.current.summary }">
    <p class="answer">{{ summary.answer }}</p>
    <dl>
      <div v-for="[name, value] in summary.numbers" :key="name">
        <dt class="muted">{{ name }}</dt>
        <dd>{{ value }}</dd>
      </div>
    </dl>
    <WarningList :warnings="summary.warnings" />
  </div>
  <CheckList v-if="checks" :class="{ stale: !progress.current.checks }" :checks @check-all="$emit('checkAll')" />
  <ChartFigure v-for="{ chart, isStale } in chartsOf(progress)" :key="chart.id" :class="{ stale: isStale }" :chart />
  <div v-if="summary" :class="{ stale: !progress.current.summary }">
    <SummaryTable v-for="table in summary.tables" :key="table.title" :table />
  </div>
</template>

<style scoped>
.answer {
  padding-left: 12px;
  border-left: 4px solid var(--vp-c-brand-2);
  font-size: 17px;
}

dl {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(130px, 1fr));
  gap: 10px 16px;
  margin: 16px 0 0;
}

dl > div {
  display: flex;
  flex-direction: column-reverse;
  justify-content: flex-end;
}

dd {
  margin: 0;
  font-size: 20px;
  font-weight: 600;
}
</style>
