// Which samples stand out, and whether the groups were handled alike.
import { median } from '../base/summaries.js';
import { grouped, percent } from '../base/text.js';
import { MessageLog } from '../messages/message.js';
import { isIn, type Design } from './design.js';
import { contrastOf } from './statistics/contrast.js';
import { differenceOf, testOf } from './statistics/difference.js';

/** What is judged of a sample. NaN is not known. */
interface Quality extends Record<Exclude<Measure, 'non_conversion'> | 'conversion' | 'epsilon', number> {
  sample: string;
  status: string;
}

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

function valueOf(row: Quality, name: Measure): number {
  if (name !== 'non_conversion') return row[name];
  return Number.isNaN(row.conversion) ? row.epsilon : 1 - row.conversion;
}
const logOf = (row: Quality, name: Measure): number => Math.log(Math.max(valueOf(row, name), MEASURES[name].least));

/** For each sample, in what it is far worse than the others. */
export function outlierReasons(rows: readonly Quality[]): string[][] {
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
  return reasons;
}

/** How the two groups differ in one measure; undefined if they do not. */
function imbalance(rows: readonly Quality[], design: Design, group: string, name: Measure): string | undefined {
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

export function warnOfImbalance(rows: readonly Quality[], design: Design, group: string, messages: MessageLog): void {
  const groups = { group, baseline: design.baseline };
  const rates = (['non_conversion', 'loss', 'chimeras'] as const).flatMap(
    (name) => imbalance(rows, design, group, name) ?? [],
  );
  const depth = imbalance(rows, design, group, rows.some(({ molecules }) => molecules > 0) ? 'molecules' : 'fragments');
  const lacksLoss = rows.some((row) => isIn(design, group, row.sample) && row.regions_ok > 0 && Number.isNaN(row.loss));
  if (rates.length > 0) messages.add('rates_differ', { ...groups, measures: rates, lacksLoss });
  if (depth !== undefined) messages.add('depths_differ', { ...groups, measure: depth });
}
