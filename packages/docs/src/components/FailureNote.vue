<script setup lang="ts">
defineProps<{ message: string; isStale?: boolean }>();
</script>

<template>
  <div class="failure" :class="{ stale: isStale }">
    <p role="alert">{{ message }}</p>
    <slot />
  </div>
</template>

<style scoped>
.failure {
  display: grid;
  gap: 6px;
  justify-items: start;
  padding: 8px 12px;
  border-left: 4px solid var(--vp-c-danger-1);
  border-radius: 6px;
  background: color-mix(in srgb, var(--vp-c-danger-1) 12%, var(--vp-c-bg));
}
</style>
