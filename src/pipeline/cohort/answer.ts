// Tests a design's questions once every region has its differences, and writes their tables.
import type { Asked } from '../../compare/cohort/fit-region.js';
import { testRegions } from '../../compare/comparison.js';
import type { Question } from '../../compare/question.js';
import { NOTES, type RegionDifferences } from '../../compare/region-differences.js';
import { MessageLog } from '../../messages/message.js';
import {
  CLASS_DIFFERENCES,
  DIFFERENCES,
  PATTERN_DIFFERENCES,
  SITE_DIFFERENCES,
  type DifferenceRow,
} from '../../output/cohort-tables.js';
import { differenceRows, type DifferenceRows, type SitePlaces } from '../../output/difference-rows.js';
import { ResultSet } from '../../output/result-set.js';
import { Table, type Columns, type RowOf } from '../../output/table.js';

function warnOfUntested({ group, baseline }: Question, rows: readonly DifferenceRow[], messages: MessageLog): void {
  for (const reason of Object.values(NOTES)) {
    const regions = rows.filter(({ note }) => note?.startsWith(reason)).map(({ region }) => region);
    if (regions.length === 0) continue;
    messages.add('untested', {
      group,
      baseline,
      reason,
      regions: regions.length < rows.length ? regions : undefined,
      isUnreplicated: reason === NOTES.unreplicated,
    });
  }
}

export function answer(
  { question, bounds }: Asked,
  regions: readonly RegionDifferences[],
  places: SitePlaces,
  messages: MessageLog,
): DifferenceRows {
  const { group, baseline } = question;
  const rows = differenceRows(testRegions(regions), question, places);
  warnOfUntested(question, rows.differences, messages);
  const doubtful = rows.differences.filter(({ verdict }) => verdict === 'conversion_or_biology');
  if (bounds && doubtful.length > 0) {
    const loss = Math.max(-bounds.low, bounds.high);
    messages.add('conversion_or_biology', { group, baseline, loss, regions: doubtful.map(({ region }) => region) });
  }
  return rows;
}

/** Without any answer, nothing is written. */
export async function writeAnswers(results: ResultSet, answers: readonly DifferenceRows[]): Promise<DifferenceRows> {
  const written = async <C extends Columns>(table: Table<C>, rowsOf: (each: DifferenceRows) => RowOf<C>[]) => {
    const rows = answers.flatMap(rowsOf);
    if (answers.length > 0)
      await results.writeTable(
        table,
        rows.map((row) => table.format(row)),
      );
    return rows;
  };
  return {
    differences: await written(DIFFERENCES, (each) => each.differences),
    patternDifferences: await written(PATTERN_DIFFERENCES, (each) => each.patternDifferences),
    classDifferences: await written(CLASS_DIFFERENCES, (each) => each.classDifferences),
    siteDifferences: await written(SITE_DIFFERENCES, (each) => each.siteDifferences),
  };
}
