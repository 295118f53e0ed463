<script setup lang="ts">
import type { Table } from '@conelq/api/report';
import { computed } from 'vue';

const { table } = defineProps<{ table: Table }>();

const rows = computed(() =>
  table.rows.map((row) => row.map((cell) => (typeof cell === 'string' ? { text: cell } : cell))),
);
const isNumber = (column: number): boolean => column >= (table.wordColumns ?? 1);
</script>

<template>
  <h2>{{ table.title }}</h2>
  <table tabindex="0" :aria-label="table.title">
    <thead>
      <tr>
        <th v-for="(name, i) in table.header" :key="i" scope="col" :class="{ number: isNumber(i) }">{{ name }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, k) in rows" :key="k">
        <td v-for="(cell, i) in row" :key="i" :class="[cell.tone, { number: isNumber(i) }]">
          {{ cell.text }} <small v-if="cell.remark" class="muted">{{ cell.remark }}</small>
        </td>
      </tr>
    </tbody>
  </table>
  <p v-if="table.caption" class="muted">{{ table.caption }}</p>
</template>
