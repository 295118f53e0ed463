<script setup lang="ts">
/** `html` must come from `summaryHtml`, which escapes users' text. */
defineProps<{ html: string }>();
</script>

<template>
  <!-- eslint-disable-next-line vue/no-v-html -->
  <div class="report-part" v-html="html" />
</template>

<style>
.vp-doc .report-part {
  .answer {
    padding-left: 12px;
    border-left: 4px solid var(--vp-c-brand-2);
    font-size: 17px;
  }

  .answer.good {
    border-color: var(--vp-c-success-1);
  }

  .answer.bad {
    border-color: var(--vp-c-danger-1);
  }

  .lead {
    margin-bottom: 12px;
    padding: 8px 12px;
    border-radius: 6px;
    background: var(--vp-c-warning-soft);
    font-weight: 600;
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

  :is(dt, small, .caption) {
    color: var(--vp-c-text-2);
  }

  span {
    white-space: nowrap;
  }

  :is(th, td):not(.words) {
    text-align: right;
  }

  tbody th {
    background: none;
    color: inherit;
    font-weight: normal;
  }
}
</style>
