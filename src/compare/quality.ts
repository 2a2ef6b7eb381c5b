// Which samples stand out, and whether the groups were handled alike.
import { grouped, percent } from '../errors.js';
import type { SampleQuality } from '../output/cohort-tables.js';
import { isIn, type Design } from './design.js';
import { contrastOf } from './statistics/contrast.js';
import { differenceOf, testOf } from './statistics/difference.js';
import { median } from '../summaries.js';

/** `worse` is the sign of a change for the worse. Below `least`, a ratio is of no consequence. */
const MEASURES = {
  non_conversion: { title: 'non-conversion', worse: 1, least: 0.002, format: percent },
  loss: { title: 'loss', worse: 1, least: 0.005, format: percent },
  chimeras: { title: 'chimeras', worse: 1, least: 0.02, format: percent },
  molecules: { title: 'molecules', worse: -1, least: 1, format: (count: number) => grouped(Math.round(count)) },
  fragments: { title: 'fragments', worse: -1, least: 1, format: (count: number) => grouped(Math.round(count)) },
  regions_ok: { title: 'regions ok', worse: -1, least: 0.25, format: String },
};
type Measure = keyof typeof MEASURES;

/** Iglewicz and Hoaglin's limit of 3.5 on the modified z-score, in median absolute deviations. */
const MOST_DEVIATIONS = 3.5 / 0.6745;
/** In a very even cohort, a sample must also be this many times worse than the median. */
const OUTLYING_RATIO = 2;
/** Groups differ if their ratio is beyond this, and not by chance at 5%. */
const NOTABLE_RATIO = 1.25;

function valueOf(row: SampleQuality, name: Measure): number {
  if (name !== 'non_conversion') return row[name];
  return Number.isNaN(row.conversion) ? row.epsilon : 1 - row.conversion;
}
const logOf = (row: SampleQuality, name: Measure): number =>
  Math.log(Math.max(valueOf(row, name), MEASURES[name].least));

export function withOutliers(rows: readonly SampleQuality[]): SampleQuality[] {
  const reasons = rows.map(({ status, regions_ok }): string[] =>
    status === 'failed' ? ['failed'] : regions_ok === 0 ? ['no region is ok'] : [],
  );
  const usable = [...rows.keys()].filter((at) => reasons[at].length === 0);
  for (const name of Object.keys(MEASURES) as Measure[]) {
    const { title, worse, format } = MEASURES[name];
    const logs = usable.map((at) => logOf(rows[at], name));
    const centre = median(logs);
    const limit = Math.max(
      Math.log(OUTLYING_RATIO),
      MOST_DEVIATIONS * median(logs.map((log) => Math.abs(log - centre))),
    );
    const usual = format(median(usable.map((at) => valueOf(rows[at], name))));
    usable.forEach((at, index) => {
      if (worse * (logs[index] - centre) > limit)
        reasons[at].push(`${title} ${format(valueOf(rows[at], name))} against a median of ${usual}`);
    });
  }
  return rows.map((row, at) => ({
    ...row,
    outlier: reasons[at].length > 0,
    outlier_reason: reasons[at].join('; ') || undefined,
  }));
}

/** How the two groups differ in one measure; undefined if they do not. */
function imbalance(rows: readonly SampleQuality[], design: Design, group: string, name: Measure): string | undefined {
  const known = rows.filter(
    (row) => row.regions_ok > 0 && isIn(design, group, row.sample) && !Number.isNaN(valueOf(row, name)),
  );
  const inGroup = known.map(({ sample }) => design.groupOf.get(sample) === group);
  const contrast = contrastOf(inGroup, []);
  if (!contrast) return undefined;
  const logs = known.map((row) => ({ value: logOf(row, name), spread: 0, slack: 0 }));
  const difference = differenceOf(
    contrast,
    logs,
    known.map(() => Infinity),
  );
  if (Math.abs(difference.estimate) < Math.log(NOTABLE_RATIO) || testOf(difference).p > 0.05) return undefined;
  const { title, format } = MEASURES[name];
  const [own, other] = [true, false].map((side) =>
    format(median(known.filter((_, at) => inGroup[at] === side).map((row) => valueOf(row, name)))),
  );
  return `${title} (${own} against ${other})`;
}

export function imbalanceWarnings(rows: readonly SampleQuality[], design: Design, group: string): string[] {
  const lead = `The groups ${group} and ${design.baseline} differ in`;
  const rates = (['non_conversion', 'loss', 'chimeras'] as const).flatMap(
    (name) => imbalance(rows, design, group, name) ?? [],
  );
  const depth = imbalance(rows, design, group, rows.some(({ molecules }) => molecules > 0) ? 'molecules' : 'fragments');
  const lacksLoss = rows.some((row) => isIn(design, group, row.sample) && row.regions_ok > 0 && Number.isNaN(row.loss));
  const advice = lacksLoss
    ? 'Loss is not known in every sample, and is not corrected there, so a batch may pass for a small difference. --methylated-control measures it.'
    : 'Two conversion batches would differ so. differences.tsv allows for it, but the methylation and entropy in regions.tsv do not. ' +
      'Distrust small differences; a true sporadic loss in every region would be missed without --methylated-control.';
  return [
    rates.length > 0 && `${lead} their error rates: ${rates.join(', ')}. ${advice}`,
    depth !== undefined &&
      `${lead} ${depth}. The tests allow for that, but a rare pattern is more often missed where there are fewer.`,
  ].filter((warning) => warning !== false);
}
