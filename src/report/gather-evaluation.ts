import { messageOf } from '../messages/message.js';
import { TableReader, linesOf, type Group } from '../output/read-table.js';
import { CURVES, EVALUATION, regionKey } from '../output/tables.js';
import { withinBudget } from './budget.js';
import type { EvaluationContent, EvaluationIndex } from './content.js';
import { Packer, packJson } from './packer.js';
import { Selector, type PageFilter } from './page-filter.js';

const MOST_REGIONS = 5000;
/** Points of one region's curves together, and of the whole page. */
const MOST_POINTS = 3000;
const POINTS_IN_PAGE = 600_000;

export interface GatheredEvaluation {
  content: EvaluationContent;
  index: EvaluationIndex;
}

async function meanErrors(
  reader: TableReader<typeof EVALUATION.columns>,
  selector: Selector,
): Promise<EvaluationIndex['means']> {
  const means = new Map<string, EvaluationIndex['means'][number]>();
  for await (const rows of reader.batches()) {
    for (const row of rows) {
      if (!selector.accepts(row) || Number.isNaN(row.total_variation)) continue;
      const { statistic } = row;
      const mean = means.get(statistic) ?? {
        statistic,
        regions: 0,
        totalVariation: 0,
        falsePatterns: 0,
        missedPatterns: 0,
      };
      means.set(statistic, mean);
      mean.regions++;
      mean.totalVariation += (row.total_variation - mean.totalVariation) / mean.regions;
      mean.falsePatterns += (row.false_patterns - mean.falsePatterns) / mean.regions;
      mean.missedPatterns += (row.missed_patterns - mean.missedPatterns) / mean.regions;
    }
  }
  selector.checkAllFound(reader.path);
  return [...means.values()];
}

/** Every so many points, and both ends of each statistic's curve. */
function thinCurves(reader: TableReader<typeof CURVES.columns>, group: Group, most: number): string {
  const statistics = reader.parse(group, ['statistic']).map(({ statistic }) => statistic);
  const step = Math.ceil(group.size / most);
  return `${linesOf(group)
    .filter((_, at) => at % step === 0 || statistics[at - 1] !== statistics[at + 1])
    .join('\n')}\n`;
}

/** The content of the page of an evaluation, from its tables. */
export async function gatherEvaluation(prefix: string, filter: PageFilter): Promise<GatheredEvaluation> {
  const selector = new Selector(filter);
  const [errorReader, curveReader] = [new TableReader(prefix, EVALUATION), new TableReader(prefix, CURVES)];
  const means = await meanErrors(errorReader, selector);

  return withinBudget(async (scale) => {
    const [errors, curves] = [new Packer(), new Packer()];
    const byKey = new Map<string, EvaluationIndex['curves'][number]>();
    let unlisted = 0;
    await errorReader.eachGroup((group) => {
      if (!selector.accepts(group)) return;
      if (byKey.size >= scale * MOST_REGIONS) return void unlisted++;
      byKey.set(regionKey(group), {});
      errors.add(group.bytes);
    });
    const points = Math.min(MOST_POINTS, Math.ceil((scale * POINTS_IN_PAGE) / byKey.size));
    await curveReader.eachGroup((group) => {
      const entry = byKey.get(regionKey(group));
      if (!entry) return;
      entry.isThinned = group.size > points;
      entry.span = curves.add(entry.isThinned ? thinCurves(curveReader, group, points) : group.bytes);
    });

    const index: EvaluationIndex = { means, curves: [...byKey.values()], omissions: selector.omissions };
    if (unlisted > 0) index.omissions.push(messageOf('evaluations_unlisted', { count: byKey.size, others: unlisted }));
    const packed = { index: await packJson(index), errors: await errors.finish(), curves: await curves.finish() };
    return { content: { kind: 'evaluation', ...packed }, index };
  });
}
