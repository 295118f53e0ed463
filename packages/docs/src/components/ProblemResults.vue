<script setup lang="ts">
import { computed } from 'vue';
import { chartsOf, type Progress } from '../run/use-results.ts';
import ChartFigure from './ChartFigure.vue';
import CheckList from './CheckList.vue';
import ReportPart from './ReportPart.vue';

const { progress } = defineProps<{ progress: Readonly<Progress> }>();
defineEmits<{ checkAll: [] }>();

const summary = computed(() => progress.current.summary ?? progress.stale.summary);
const checks = computed(() => progress.current.checks ?? progress.stale.checks);
</script>

<template>
  <ReportPart v-if="summary" :class="{ stale: !progress.current.summary }" :html="summary.headline" />
  <CheckList v-if="checks" :class="{ stale: !progress.current.checks }" :checks @check-all="$emit('checkAll')" />
  <ChartFigure v-for="{ chart, isStale } in chartsOf(progress)" :key="chart.id" :class="{ stale: isStale }" :chart />
  <ReportPart v-if="summary" :class="{ stale: !progress.current.summary }" :html="summary.tables" />
</template>
