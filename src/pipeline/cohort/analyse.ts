// Adds to a cohort's long tables those that span its samples, and the comparison of its groups.
import type { Sheet } from '../../base/sheet.js';
import { MOST_PATTERNS } from '../../compare/cohort/fit-region.js';
import type { ComparedSamples, RegionFit } from '../../compare/cohort/types.js';
import { Comparison, NOTES } from '../../compare/comparison.js';
import type { Design } from '../../compare/design.js';
import { warnOfImbalance } from '../../compare/quality.js';
import type { Code } from '../../messages/catalogue.js';
import { MessageLog, type Message } from '../../messages/message.js';
import {
  DIFFERENCES,
  FREQUENCIES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  SITE_LEVELS,
  sheetTitle,
  type DifferenceRow,
  type PatternDifferenceRow,
  type SampleQuality,
} from '../../output/cohort-tables.js';
import { differenceRow, patternDifferenceRows } from '../../output/difference-rows.js';
import { writeRegionMatrices } from '../../output/matrices.js';
import type { ResultSet } from '../../output/result-set.js';
import type { RunDescription } from '../../output/run-record.js';
import type { Pool } from '../workers/pool.js';
import { fitCohort, frequencyRows } from './fit-cohort.js';
import { surveyCohort, type CohortSurvey } from './survey.js';

export interface Plan {
  sheet?: Sheet;
  design?: Design;
  /** What was said of the sheet. The analysis adds its own. */
  messages?: MessageLog;
  unknownOptions?: Message[];
}

export interface Analysis {
  description: RunDescription;
  samples: SampleQuality[];
  /** Empty without a design. */
  differences: DifferenceRow[];
  patternDifferences: PatternDifferenceRow[];
}

async function writeMatrices(
  results: ResultSet,
  survey: CohortSurvey,
  pool: Pool,
  compared: ComparedSamples,
  visit: (fit: RegionFit) => void,
): Promise<void> {
  const names = survey.samples.map(({ name }) => name);
  const frequencies = await results.openTable(FREQUENCIES.under(names));
  const levels = await results.openTable(SITE_LEVELS.under(names));
  for await (const { fit, sites } of fitCohort(results, results.stagedPrefix, survey, pool, compared)) {
    for (const row of frequencyRows(fit, names.length))
      await frequencies.write(FREQUENCIES.formatWith(row, row.values));
    for (const [at, site] of sites.entries())
      await levels.write(SITE_LEVELS.formatWith({ region: fit.region, site: at + 1, ...site }, site.levels));
    visit(fit);
  }
  await frequencies.close();
  await levels.close();
}

/** In the order of the sheet, if there is one. */
async function writeSamples(
  results: ResultSet,
  quality: readonly SampleQuality[],
  sheet?: Sheet,
): Promise<SampleQuality[]> {
  const rowOf = new Map(sheet?.rows.map((row) => [row.sample, row]));
  const titles = (sheet?.titles ?? []).map(sheetTitle);
  const rows = quality.toSorted((a, b) => (rowOf.get(a.sample)?.line ?? 0) - (rowOf.get(b.sample)?.line ?? 0));
  const lines = rows.map((row) => SAMPLES.formatWith(row, rowOf.get(row.sample)?.cells ?? titles.map(() => '')));
  await results.writeTable(SAMPLES.under(titles), lines);
  return rows;
}

const FIT_NOTICES = {
  sites_unshared: ({ unsharedSites }) => unsharedSites > 0,
  cohort_diffuse: ({ resolution }) => resolution === 'diffuse',
  patterns_unlisted: ({ unlistedPatterns }) => unlistedPatterns > 0,
} satisfies Partial<Record<Code, (fit: RegionFit) => boolean>>;

function warnOfUntested(design: Design, group: string, rows: readonly DifferenceRow[], messages: MessageLog): void {
  for (const reason of Object.values(NOTES)) {
    const regions = rows.filter(({ note }) => note?.startsWith(reason)).map(({ region }) => region);
    if (regions.length === 0) continue;
    messages.add('untested', {
      group,
      baseline: design.baseline,
      reason,
      regions: regions.length < rows.length ? regions : undefined,
      isUnreplicated: reason === NOTES.unreplicated,
    });
  }
}

/** `results` must hold the cohort's long tables. */
export async function analyseCohort(
  results: ResultSet,
  cohort: RunDescription,
  plan: Plan,
  pool: Pool,
): Promise<Analysis> {
  const { sheet, design, messages = new MessageLog() } = plan;
  const survey = await surveyCohort(results.stagedPrefix, cohort);
  const names = survey.samples.map(({ name }) => name);
  await writeRegionMatrices(results, names);
  const comparisons = design?.groups.map((group) => new Comparison(design, group, names)) ?? [];
  const noticed = Object.entries(FIT_NOTICES).map(([code, applies]) => ({
    code: code as keyof typeof FIT_NOTICES,
    applies,
    regions: [] as string[],
  }));
  const compared = new Map(comparisons.map(({ group, places }) => [group, places]));
  await writeMatrices(results, survey, pool, compared, (fit) => {
    for (const comparison of comparisons) comparison.add(fit);
    for (const { applies, regions } of noticed) if (applies(fit)) regions.push(fit.region);
  });
  for (const { code, regions } of noticed) if (regions.length > 0) messages.add(code, { regions, most: MOST_PATTERNS });

  const samples = await writeSamples(results, survey.quality, sheet);
  const outliers = samples.filter(({ outlier, status }) => outlier && status === 'ok').map(({ sample }) => sample);
  const isStudy = cohort.command === 'study';
  if (outliers.length > 0) messages.add('outliers', { samples: outliers, isStudy, isMerged: !isStudy });

  const tables = comparisons.map((comparison) => {
    const [found, groups] = [comparison.results(), { group: comparison.group, baseline: comparison.design.baseline }];
    return {
      differences: found.map((each) => differenceRow(each, groups)),
      patternDifferences: found.flatMap((each) => patternDifferenceRows(each, groups)),
    };
  });
  const differences = tables.flatMap((each) => each.differences);
  const patternDifferences = tables.flatMap((each) => each.patternDifferences);
  if (design) {
    await results.writeTable(
      DIFFERENCES,
      differences.map((row) => DIFFERENCES.format(row)),
    );
    await results.writeTable(
      PATTERN_DIFFERENCES,
      patternDifferences.map((row) => PATTERN_DIFFERENCES.format(row)),
    );
    design.groups.forEach((group, at) => {
      warnOfUntested(design, group, tables[at].differences, messages);
      warnOfImbalance(survey.quality, design, group, messages);
    });
    if (survey.early.length > 0) {
      messages.add('samples_from_format_1', { samples: survey.early });
    }
  }

  // What an earlier analysis of the same tables said may no longer hold.
  const kept = cohort.messages.filter(({ text }) => !cohort.analysis_messages?.includes(text));
  const own = [...(plan.unknownOptions ?? []), ...messages.worded(...(cohort.samples ?? [cohort]))];
  const description: RunDescription = {
    ...cohort,
    messages: [...kept, ...own],
    analysis_messages: own.map(({ text }) => text),
    comparison: design && {
      by: design.by,
      baseline: design.baseline,
      groups: design.groups,
      pair: design.pair?.title,
      covariates: design.covariates.map(({ title }) => title),
    },
  };
  return { description, samples, differences, patternDifferences };
}
