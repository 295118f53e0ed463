<script setup lang="ts">
const emit = defineEmits<{ files: [files: File[]] }>();

function choose(event: Event): void {
  const input = event.target as HTMLInputElement;
  if (input.files?.length) emit('files', [...input.files]);
  // Otherwise choosing the same file again, once it is mended, would not be a change.
  input.value = '';
}
</script>

<template>
  <label class="button">
    <slot />
    <input class="visually-hidden" type="file" multiple @change="choose" />
  </label>
</template>

<style scoped>
.button {
  position: relative;
  align-content: center;
}
</style>
