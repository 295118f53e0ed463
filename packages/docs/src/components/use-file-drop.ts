import { onMounted, onUnmounted, ref, type Ref } from 'vue';

const EVENTS = ['dragover', 'dragleave', 'drop'] as const;

/** Takes files dropped anywhere on the page, since the browser would leave the page to open one that missed. */
export function useFileDrop(onFiles: (files: File[]) => void): { dragging: Ref<boolean> } {
  const dragging = ref(false);

  function handle(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    dragging.value = event.type === 'dragover';
    if (event.type === 'drop') onFiles([...event.dataTransfer.files]);
  }

  onMounted(() => EVENTS.forEach((type) => addEventListener(type, handle)));
  onUnmounted(() => EVENTS.forEach((type) => removeEventListener(type, handle)));
  return { dragging };
}
