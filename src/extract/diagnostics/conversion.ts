// What a user must be told of conversion and its controls.
import { wilsonInterval } from '../../wilson.js';
import { listed, percent } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { methylatedContexts } from '../rates/context-retention.js';
import type { ContextCounts } from '../rates/context-retention.js';
import { MAX_RATE } from '../rates/conversion.js';
import { LEAST_CONTROL_CALLS } from '../rates/rates.js';
import type { SampleRates } from '../rates/rates.js';
import type { RegionCounts } from '../region-counts.js';
import type { SampleSummary } from '../sample-summary.js';
import type { ExtractSettings } from '../settings.js';

/** Enough for a usual loss to be known within a fifth. */
const SURE_CONTROL_CALLS = 1500;
const HIGH_EPSILON = 0.05;
const IF_METHYLATED =
  'Only if non-CpG methylation is real here (plants, neurons, NOMe-seq), give --ignore-context, or measure ε on an ' +
  'unmethylated contig with --control and keep the fragments with --max-retention 1.';

/** `estimable` tells whether any region is to be estimated. */
export function warnOfConversion(
  { conversion }: SampleSummary,
  contexts: ContextCounts,
  estimable: boolean,
  settings: ExtractSettings,
  messages: Messages,
): void {
  const { epsilon, epsilon_source: source } = conversion;
  if (settings.control.length > 0 && source === 'sample') {
    messages.warn(
      `The control (${listed(settings.control)}) gave fewer than ${LEAST_CONTROL_CALLS} converted cytosine calls, ` +
        'so ε comes from the regions.',
    );
  }
  if (epsilon === null && estimable) {
    messages.warn(
      'No non-CpG cytosine of converted DNA was called, so ε is not known and counts as 0. Give --epsilon.',
    );
  }

  const methylated = methylatedContexts(contexts);
  if (methylated.length > 0 && source !== 'control') {
    const [{ context, rate, otherRate }] = methylated;
    const toIgnore = [...settings.ignoreContext, ...methylated.map((entry) => entry.context)];
    messages.warn(
      `${percent(rate)} of cytosines in ${context === 'GC' ? 'GCH' : context} context are retained, against ${percent(otherRate)} of the others. ` +
        `If that is real methylation (NOMe-seq, neurons, plants), give --ignore-context ${toIgnore.join(',')}. ` +
        'Where every context is methylated, measure ε with --control, and keep the fragments with --max-retention 1.',
    );
  } else if (source === 'sample' && epsilon !== null && (conversion.epsilon_low ?? 0) > HIGH_EPSILON) {
    messages.warn(`ε is ${percent(epsilon)} even in the fragments kept, so conversion may be poor. ${IF_METHYLATED}`);
  }
}

export function warnOfMethylatedControl(
  { loss, methylatedControl }: SampleRates,
  settings: ExtractSettings,
  messages: Messages,
): void {
  if (settings.methylatedControl.length === 0) return;
  if (!Number.isNaN(loss)) {
    if (methylatedControl.calls >= SURE_CONTROL_CALLS) return;
    const [low, high] = wilsonInterval(loss, methylatedControl.calls).map(percent);
    return messages.warn(
      `The methylated control gave only ${methylatedControl.calls} CpG calls, so its loss could be anything from ${low} to ${high}. ` +
        'Estimates take it as exact. Leave --methylated-control out to learn the loss from the regions.',
    );
  }
  const fault =
    methylatedControl.calls < LEAST_CONTROL_CALLS
      ? `gave fewer than ${LEAST_CONTROL_CALLS} CpG calls in converted DNA`
      : `is unmethylated at ${methylatedControl.loss < MAX_RATE ? percent(methylatedControl.loss) : 'most'} of its CpG calls, far more than conversion explains`;
  messages.warn(
    `The methylated control (${listed(settings.methylatedControl)}) ${fault}, so it was not used and nothing is corrected for loss. Check --methylated-control.`,
  );
}

export function warnOfUnconverted(regions: readonly RegionCounts[], messages: Messages): void {
  const notConverted = listed(regions.filter(({ status }) => status === 'not_converted').map(({ name }) => name));
  if (notConverted !== '') {
    messages.warn(
      `The DNA of ${notConverted} is not converted: it retains its non-CpG cytosines, so nothing is estimated there. ` +
        `Untreated DNA, TAPS and 5-Base data look like this; epiresolve needs C-to-T conversion. ${IF_METHYLATED}`,
    );
  }
}
