<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue';
import ChartFigure from '../components/ChartFigure.vue';
import FileButton from '../components/FileButton.vue';
import ReportPart from '../components/ReportPart.vue';
import RunStatus from '../components/RunStatus.vue';
import WarningList from '../components/WarningList.vue';
import { save } from '../run/save.ts';
import { chartsOf } from '../run/use-results.ts';
import { EXAMPLES } from './examples.ts';
import ModelControls from './ModelControls.vue';
import ModelEditor from './ModelEditor.vue';
import { useModel } from './use-model.ts';
import VerifyPanel from './VerifyPanel.vue';

const { source, layout, figures, progress, open, choose, slide, edit, type, solve, verify, report, stop } = useModel(
  useTemplateRef('output'),
);
const problem = computed(() => source.value.problem);
const failure = computed(() => progress.current.failure ?? progress.stale.failure);
const summary = computed(() => progress.current.summary ?? progress.stale.summary);
/** What was said on reading the problem: the last problem's, until this one has been read. */
const said = computed(() => (progress.current.problem ? progress.current : progress.stale));
const file = computed(() => progress.current.problem);

onMounted(solve);
defineExpose({ choose });
</script>

<template>
  <div class="panes">
    <section class="input stack" aria-label="Problem">
      <label class="example">
        Example
        <select
          :value="EXAMPLES.findIndex((each) => each === source)"
          @change="open(EXAMPLES[($event.target as HTMLSelectElement).selectedIndex])"
        >
          <option v-for="({ title }, index) in EXAMPLES" :key="title" :value="index">{{ title }}</option>
          <option value="-1" disabled hidden>Your own problem</option>
        </select>
      </label>
      <ModelControls :problem :layout @slide="slide" @edit="edit" />
      <ModelEditor :problem :failure :is-stale="!progress.current.failure" @edit="type" />
      <div class="row">
        <FileButton @files="choose">Open files</FileButton>
        <button type="button" :disabled="!file" @click="file && save(file)">Download problem</button>
      </div>
    </section>
    <section ref="output" class="output" aria-label="Results">
      <RunStatus :progress @stop="stop" @resume="solve" @report="report" />
      <ReportPart
        v-if="summary"
        class="headline"
        :class="{ stale: !progress.current.summary }"
        :html="summary.headline"
      />
      <div :class="{ stale: !progress.current.problem }">
        <WarningList :warnings="[...(said.reading?.warnings ?? []), ...(said.doubts ?? [])]" />
        <p v-if="said.reading" class="reading muted">{{ said.reading.summary }}</p>
      </div>
      <VerifyPanel v-model:figures="figures" :progress @verify="verify" />
      <ChartFigure
        v-for="{ chart, isStale } in chartsOf(progress)"
        :key="chart.id"
        :class="{ stale: isStale }"
        :chart
      />
      <ReportPart v-if="summary" :class="{ stale: !progress.current.summary }" :html="summary.tables" />
    </section>
  </div>
</template>

<style scoped>
/* In a pane that scrolls by itself, the editor's error would keep to the pane's edge and not to the screen's. */
.playground .panes .input {
  max-height: none;
  overflow: visible;
}

@media (max-height: 859px) {
  .playground .panes .input {
    position: static;
  }
}

.example {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 12px;
  align-items: center;
}
</style>
