import { grouped } from '../errors.js';
import { readBatches } from '../output/read-table.js';
import { CURVES, EVALUATION } from '../output/tables.js';
import { withinBudget } from './budget.js';
import type { EvaluationContent, EvaluationIndex } from './content.js';
import { Packer, packJson } from './packer.js';
import { cellsOf, joinLines, linesOf, namesOf, scanGroups } from '../output/read-groups.js';
import type { Group } from '../output/read-groups.js';
import { Selector } from './page-filter.js';
import type { PageFilter } from './page-filter.js';

const MOST_REGIONS = 5000;
/** Points of one region's curves together, and of the whole page. */
const MOST_POINTS = 3000;
const POINTS_IN_PAGE = 600_000;

export interface GatheredEvaluation {
  content: EvaluationContent;
  index: EvaluationIndex;
}

async function meanErrors(path: string, selector: Selector): Promise<EvaluationIndex['means']> {
  const means = new Map<string, EvaluationIndex['means'][number]>();
  for await (const rows of readBatches(path, EVALUATION)) {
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
  selector.checkAllFound(path);
  return [...means.values()];
}

/** Every so many points, and both ends of each statistic's curve. */
function thinCurves(group: Group, most: number): string {
  const lines = linesOf(group);
  const statistics = lines.map((line) => cellsOf(line, group.key, 1)[0]);
  const step = Math.ceil(group.rows / most);
  return joinLines(lines.filter((_, at) => at % step === 0 || statistics[at - 1] !== statistics[at + 1]));
}

/** The content of the page of an evaluation, from its tables. */
export async function gatherEvaluation(prefix: string, filter: PageFilter): Promise<GatheredEvaluation> {
  const selector = new Selector(filter);
  const errorPath = `${prefix}.${EVALUATION.suffix}`;
  const means = await meanErrors(errorPath, selector);

  return withinBudget(async (scale) => {
    const [errors, curves] = [new Packer(), new Packer()];
    const byKey = new Map<string, EvaluationIndex['curves'][number]>();
    let unlisted = 0;
    await scanGroups(errorPath, EVALUATION, ({ key, bytes }) => {
      if (!selector.accepts(namesOf(key))) return;
      if (byKey.size >= scale * MOST_REGIONS) return void unlisted++;
      byKey.set(key, {});
      errors.add(bytes);
    });
    const points = Math.min(MOST_POINTS, Math.ceil((scale * POINTS_IN_PAGE) / byKey.size));
    await scanGroups(`${prefix}.${CURVES.suffix}`, CURVES, (group) => {
      const entry = byKey.get(group.key);
      if (!entry) return;
      entry.isThinned = group.rows > points;
      entry.span = curves.add(entry.isThinned ? thinCurves(group, points) : group.bytes);
    });

    const index: EvaluationIndex = { means, curves: [...byKey.values()], omissions: selector.omissions };
    if (unlisted > 0) {
      index.omissions.push(
        `Only the first ${grouped(byKey.size)} regions are listed. The means include the other ${grouped(unlisted)}; ` +
          'for the curves of one, run epiresolve report with --region.',
      );
    }
    const packed = { index: await packJson(index), errors: await errors.finish(), curves: await curves.finish() };
    return { content: { kind: 'evaluation', ...packed }, index };
  });
}
