// Which samples stand out, and whether the groups were handled alike.
import { median } from '../base/summaries.js';
import { grouped, percent } from '../base/text.js';
import { MessageLog } from '../messages/message.js';
import type { Question } from './question.js';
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

/** How the two groups, or the two halves of a trend, differ in one measure; undefined if they do not. */
function imbalance(rows: readonly Quality[], { subjects }: Question, name: Measure): string | undefined {
  const known = [...subjects].filter(([at]) => rows[at].regions_ok > 0 && !Number.isNaN(valueOf(rows[at], name)));
  const contrast = contrastOf(known.map(([, subject]) => subject));
  if (!contrast) return undefined;
  const logs = known.map(([at]) => ({ value: logOf(rows[at], name), spread: 0, slacks: [] }));
  const difference = differenceOf(
    contrast,
    logs,
    known.map(() => Infinity),
  );
  const [own, other] = [true, false].map((side) =>
    median(known.filter((_, at) => contrast.weights[at] > 0 === side).map(([at]) => valueOf(rows[at], name))),
  );
  const ratio = Math.min(Math.abs(difference.estimate), Math.abs(Math.log(own / other)) || 0);
  if (ratio < Math.log(NOTABLE_RATIO) || testOf(difference).p > 0.05) return undefined;
  const { title, format } = MEASURES[name];
  return `${title} (${format(own)} against ${format(other)})`;
}

/** `rows` are in the order of the cohort. */
export function warnOfImbalance(rows: readonly Quality[], question: Question, messages: MessageLog): void {
  const groups = { group: question.group, baseline: question.baseline };
  const own = [...question.subjects.keys()].map((at) => rows[at]);
  const rates = (['non_conversion', 'loss', 'chimeras'] as const).flatMap(
    (name) => imbalance(rows, question, name) ?? [],
  );
  const depth = imbalance(rows, question, own.some(({ molecules }) => molecules > 0) ? 'molecules' : 'fragments');
  if (rates.length > 0) messages.add('rates_differ', { ...groups, measures: rates });
  if (depth !== undefined) messages.add('depths_differ', { ...groups, measure: depth });
}
