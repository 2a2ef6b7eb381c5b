// Whether to trust the results: the first thing on the page.
import { sum } from '../../../base/summaries.js';
import { counted } from '../../../base/text.js';
import type { ResultsIndex, SampleOverview } from '../../content.js';
import { mBiasFigure } from '../figures/m-bias.js';
import { readFateFigure } from '../figures/read-fates.js';
import { NO_VALUE, formatCount, formatPercent, present } from '../format.js';
import { block, element, section, tile } from './elements.js';
import { figureCard } from './figure-card.js';
import { atLevel, explained, foldedWarnings, sampleWarnings } from './messages.js';

/** Below this, a conversion rate is marked. */
export const LOW_CONVERSION = 0.98;

export const formatConversion = (rate: number): string => formatPercent(rate, 4);
export const regionCount = ({ statuses }: SampleOverview): number => sum(Object.values(statuses));

export const conversionOf = ({ conversionRate }: SampleOverview): number => conversionRate ?? NaN;

function epsilonText({ epsilon, conversion }: SampleOverview): string {
  if (epsilon === null) return 'ε is not known';
  const source = conversion?.epsilon_source ?? 'given';
  if (source === 'given') return `ε was given as ${formatPercent(epsilon)}`;
  const [low, high] = [conversion?.epsilon_low, conversion?.epsilon_high].map((end) => formatPercent(end ?? NaN));
  return `ε is ${formatPercent(epsilon)} (${low}–${high}) ${source === 'control' ? 'on the control' : 'in the fragments kept'}`;
}

function conversionTile({ samples }: ResultsIndex): HTMLElement {
  const measured = samples
    .filter((sample) => conversionOf(sample) >= 0)
    .sort((a, b) => conversionOf(a) - conversionOf(b));
  if (measured.length === 0) {
    return tile('Conversion', NO_VALUE, `Not measured; ${epsilonText(samples[0])}`, samples[0].epsilon === null);
  }
  const [worst, best] = [measured[0], measured[measured.length - 1]];
  const isDoubtful = conversionOf(worst) < LOW_CONVERSION || samples.some(({ statuses }) => statuses.not_converted > 0);
  const [label, detail] =
    samples.length > 1
      ? ['Lowest conversion', `In ${worst.name}. The highest is ${formatConversion(conversionOf(best))}`]
      : ['Conversion', `Of all non-CpG cytosines. ${epsilonText(worst)}`];
  return tile(label, formatConversion(conversionOf(worst)), detail, isDoubtful);
}

function readTile({ samples }: ResultsIndex): HTMLElement | false {
  const reads = samples.flatMap((sample) => sample.reads ?? []);
  const [used, total] = [sum(reads.map((each) => each.used)), sum(reads.map((each) => each.total))];
  const [fewest] = samples.toSorted((a, b) => (a.reads?.used ?? Infinity) - (b.reads?.used ?? Infinity) || 0);
  const worst = reads.length > 1 ? `. The fewest are in ${fewest.name}: ${formatCount(fewest.reads?.used ?? NaN)}` : '';
  const detail = `${formatCount(used)} of ${counted(total, 'read')}${worst}`;
  return reads.length > 0 && tile('Reads used', formatPercent(used / total), detail, !(used >= total / 2 && used > 0));
}

function statusTile({ samples, isCohort }: ResultsIndex): HTMLElement {
  const others = new Map<string, number>();
  for (const [status, count] of samples.flatMap(({ statuses }) => Object.entries(statuses))) {
    if (status !== 'ok') others.set(status, (others.get(status) ?? 0) + count);
  }
  const total = sum(samples.map(regionCount));
  const value = `${formatCount(total - sum([...others.values()]))} of ${formatCount(total)}`;
  const detail = Array.from(others, ([status, count]) => `${formatCount(count)} ${status}`).join(', ');
  return tile(
    isCohort ? 'Regions ok, over all samples' : 'Regions ok',
    value,
    detail || 'Every region was estimated',
    others.size > 0,
  );
}

function errorTile({ samples, options }: ResultsIndex): HTMLElement | false {
  const given = [options.eta ?? []].flat() as number[];
  if (given.length > 0) {
    const range = new Set([Math.min(...given), Math.max(...given)].map((rate) => formatPercent(rate)));
    return tile('Sequencing error η', [...range].join('–'), 'Given: not measured');
  }
  const { conversion, reads } = samples.length === 1 ? samples[0] : { conversion: undefined, reads: undefined };
  if (!conversion || !reads?.used) return false;
  const detail = `For one read; ${formatPercent(conversion.eta_double, 2)} where both mates agree`;
  return tile('Sequencing error η', formatPercent(conversion.eta_single, 2), detail);
}

/** A comparison shows the cohort's warnings beside its answer. */
function warningList(index: ResultsIndex): HTMLElement[] {
  const lines = present([
    ...foldedWarnings((index.comparison ?? index.detection) ? [] : index.messages),
    sampleWarnings(index),
  ]);
  const none = (index.comparison ?? index.detection) ? 'No sample has a warning of its own.' : 'No warnings.';
  return lines.length > 0 ? lines : [element('p', { className: 'message clear' }, none)];
}

/** A page with an answer shows the notes beside that. */
export function overviewSection(index: ResultsIndex, alleles?: HTMLElement): HTMLElement {
  const reads = readFateFigure(index.samples, index.title);
  const bias = mBiasFigure(index.samples, index.title);
  return section(
    'quality',
    'Quality',
    block('tiles', ...present([conversionTile(index), readTile(index), statusTile(index), errorTile(index)])),
    ...warningList(index),
    ...((index.comparison ?? index.detection) ? [] : [...atLevel(index.messages, 'notice'), ...index.omissions]).map(
      explained,
    ),
    alleles,
    reads && figureCard(bias ? { Reads: reads, 'M-bias': bias } : { All: reads }),
  );
}
