<script setup lang="ts">
import { computed, onMounted, useTemplateRef, watch } from 'vue';
import ChartFigure from '../components/ChartFigure.vue';
import FailureNote from '../components/FailureNote.vue';
import ReportPart from '../components/ReportPart.vue';
import RunStatus from '../components/RunStatus.vue';
import WarningList from '../components/WarningList.vue';
import { chartsOf } from '../run/use-results.ts';
import AssetChoice from './AssetChoice.vue';
import { EXAMPLE_PRICES } from './example-prices.ts';
import PriceFiles from './PriceFiles.vue';
import { mentionedIn, withLabels } from './reading-options.ts';
import TermField from './TermField.vue';
import { termAt, TERMS, withoutPercentAdvice, type Term } from './terms.ts';
import { usePlan } from './use-plan.ts';

const MORE = [TERMS.rate, TERMS.inflation, TERMS.maxWeight];

defineEmits<{ files: [files: File[]] }>();

const more = useTemplateRef('more');
const { form, faults, prices, offered, progress, choose, remove, set, keep, solve, report, stop } = usePlan(
  useTemplateRef('output'),
);
const summary = computed(() => progress.current.summary ?? progress.stale.summary);
const failure = computed(() => progress.current.failure);

/** Where the failure is shown: at a term, at the list of assets, at the files, or else under all the terms. */
const place = computed(() => {
  if (!failure.value?.message) return undefined;
  const { field, inFiles, message } = failure.value;
  if (field === 'assets' && offered.value) return 'assets';
  return termAt(field)?.key ?? (inFiles || mentionedIn(message).length > 0 ? 'files' : 'terms');
});

function faultOf({ key }: Term): string | undefined {
  if (faults.value[key] || place.value !== key || !failure.value) return faults.value[key];
  const { message, field } = failure.value;
  return message.startsWith(`${field} `) ? `This${message.slice(field?.length)}` : message;
}

/** The folded fields come into view when one of them is at fault, or is the remedy. */
const needsMore = computed(() => {
  const messages = [failure.value?.message ?? '', ...(progress.current.reading?.warnings ?? [])];
  return MORE.some(faultOf) || place.value === 'assets' || messages.flatMap(mentionedIn).includes('assets');
});
watch(needsMore, (needed) => needed && more.value?.setAttribute('open', ''));

/** What the plan rests on that may be folded away. */
const assumed = computed(() => {
  const share = (text: string): string => `${text.replace('%', '').trim() || 0}%`;
  const inflation = form.inflation.trim() ? `inflation ${share(form.inflation)}` : 'no inflation';
  return `interest ${share(form.rate)}, ${inflation}`;
});

onMounted(solve);
defineExpose({ choose });
</script>

<template>
  <div class="panes">
    <section class="input stack" aria-label="Your prices and terms">
      <PriceFiles
        :prices
        :progress
        :failure="place === 'files' ? failure : undefined"
        :assets-known="!!offered"
        @files="$emit('files', $event)"
        @remove="remove"
        @set="set"
      />
      <fieldset class="stack">
        <legend>Your terms</legend>
        <TermField v-model="form.wealth" :term="TERMS.wealth" :fault="faultOf(TERMS.wealth)" />
        <TermField v-model="form.contribution" :term="TERMS.contribution" :fault="faultOf(TERMS.contribution)">
          <select v-model="form.direction" aria-label="Savings or withdrawals">
            <option value="in">Save a year</option>
            <option value="out">Spend a year</option>
          </select>
        </TermField>
        <TermField v-model="form.goal" :term="TERMS.goal" :fault="faultOf(TERMS.goal)" />
        <TermField v-model="form.years" :term="TERMS.years" :fault="faultOf(TERMS.years)" />
        <FailureNote v-if="failure && place === 'terms'" :message="failure.message" />
      </fieldset>
      <details ref="more">
        <summary>
          More <span class="assumed muted">({{ assumed }})</span>
        </summary>
        <div class="stack">
          <TermField v-for="term in MORE" :key="term.key" v-model="form[term.key]" :term :fault="faultOf(term)" />
          <AssetChoice
            v-if="offered"
            :offered
            :chosen="prices.chosen"
            :fault="place === 'assets' ? failure?.message : undefined"
            @keep="keep"
          />
        </div>
      </details>
    </section>
    <section ref="output" class="output" aria-label="Results">
      <RunStatus :progress @stop="stop" @resume="solve" @report="report" />
      <div v-if="summary" :class="{ stale: !progress.current.summary }">
        <p v-if="prices.entries[0].file === EXAMPLE_PRICES" class="example muted">
          These figures come from made-up prices. Choose your own files to get a plan.
        </p>
        <ReportPart class="headline" :html="withLabels(withoutPercentAdvice(summary.headline))" />
        <WarningList :warnings="progress.current.doubts" />
      </div>
      <ChartFigure
        v-for="{ chart, isStale } in chartsOf(progress)"
        :key="chart.id"
        :class="{ stale: isStale }"
        :chart
      />
      <details v-if="summary" class="figures" :class="{ stale: !progress.current.summary }">
        <summary>All the figures</summary>
        <ReportPart :html="summary.tables" />
      </details>
    </section>
  </div>
</template>

<style scoped>
.assumed {
  font-weight: normal;
}

.vp-doc .playground .example {
  margin-bottom: 10px;
}

.figures {
  margin-top: 20px;
}
</style>
