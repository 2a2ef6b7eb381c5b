// What a user must be told of conversion and its controls.
import { wilsonInterval } from '../../base/wilson.js';
import { MessageLog } from '../../messages/message.js';
import type { Outline } from '../held-region.js';
import { methylatedContexts, type ContextCounts } from '../rates/context-retention.js';
import { LEAST_CONTROL_CALLS, type SampleRates } from '../rates/rates.js';
import type { SampleSummary } from '../sample-summary.js';
import type { ExtractSettings } from '../settings.js';

/** Enough for a usual loss to be known within a fifth. */
const SURE_CONTROL_CALLS = 1500;
const HIGH_EPSILON = 0.05;

/** `estimable` tells whether any region is to be estimated. */
export function warnOfConversion(
  { conversion }: SampleSummary,
  contexts: ContextCounts,
  estimable: boolean,
  settings: ExtractSettings,
  messages: MessageLog,
): void {
  const { epsilon, epsilon_source: source } = conversion;
  if (settings.control.length > 0 && source === 'sample') {
    messages.add('control_thin', { contigs: [...settings.control], least: LEAST_CONTROL_CALLS });
  }
  if (epsilon === null && estimable) {
    messages.add('epsilon_unknown');
  }

  const methylated = methylatedContexts(contexts);
  if (methylated.length > 0 && source !== 'control') {
    const [{ context, rate, otherRate }] = methylated;
    const toIgnore = [...settings.ignoreContext, ...methylated.map((entry) => entry.context)];
    messages.add('context_methylated', { context: context === 'GC' ? 'GCH' : context, rate, otherRate, toIgnore });
  } else if (source === 'sample' && epsilon !== null && (conversion.epsilon_low ?? 0) > HIGH_EPSILON) {
    messages.add('epsilon_high', { epsilon });
  }
}

export function warnOfMethylatedControl(
  { loss, methylatedControl }: SampleRates,
  settings: ExtractSettings,
  messages: MessageLog,
): void {
  if (settings.methylatedControl.length === 0) return;
  if (!Number.isNaN(loss)) {
    if (methylatedControl.calls >= SURE_CONTROL_CALLS) return;
    const [low, high] = wilsonInterval(loss, methylatedControl.calls);
    return messages.add('methylated_control_thin', { calls: methylatedControl.calls, low, high });
  }
  const isThin = methylatedControl.calls < LEAST_CONTROL_CALLS;
  messages.add('methylated_control_unused', {
    contigs: [...settings.methylatedControl],
    least: LEAST_CONTROL_CALLS,
    loss: isThin ? undefined : methylatedControl.loss,
  });
}

export function warnOfUnconverted(regions: readonly Outline[], messages: MessageLog): void {
  const notConverted = regions.filter(({ status }) => status === 'not_converted').map(({ name }) => name);
  if (notConverted.length > 0) {
    messages.add('not_converted', { regions: notConverted });
  }
}
