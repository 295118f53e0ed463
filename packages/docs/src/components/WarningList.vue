<script setup lang="ts">
defineProps<{ warnings?: readonly string[] }>();
</script>

<template>
  <ul v-if="warnings?.length" class="warnings" aria-label="Warnings">
    <li v-for="warning in warnings" :key="warning">{{ warning }}</li>
  </ul>
</template>
