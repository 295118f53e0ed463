<script setup lang="ts">
import type { Chart } from '@conelq/api/report';

defineProps<{ chart: Chart }>();
</script>

<template>
  <figure :data-chart="chart.id">
    <h2>{{ chart.title }}</h2>
    <!-- As an image, nothing in a chart can run or load. -->
    <img v-if="chart.svg" :src="`data:image/svg+xml,${encodeURIComponent(chart.svg)}`" :alt="chart.title" />
    <figcaption class="muted">{{ chart.reason ?? chart.caption }}</figcaption>
  </figure>
</template>
