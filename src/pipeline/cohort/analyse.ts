// Adds to a cohort's long tables those that span its samples, and the comparison of its groups.
import type { Sheet } from '../../base/sheet.js';
import type { Asked, RegionFit } from '../../compare/cohort/fit-region.js';
import { MOST_PATTERNS } from '../../compare/cohort/pattern-list.js';
import { lossBounds } from '../../compare/conversion.js';
import { questionsIn } from '../../compare/design.js';
import { warnOfImbalance } from '../../compare/quality.js';
import type { RegionDifferences } from '../../compare/region-differences.js';
import type { RegionReadings } from '../../detect/readings.js';
import type { Code } from '../../messages/catalogue.js';
import { MessageLog } from '../../messages/message.js';
import {
  FREQUENCIES,
  SAMPLES,
  SITE_LEVELS,
  sheetTitle,
  type SampleQuality,
  type SiteDifferenceRow,
} from '../../output/cohort-tables.js';
import type { DetectionRows } from '../../output/detection-tables.js';
import type { DifferenceRows, SitePlaces } from '../../output/difference-rows.js';
import { writeRegionMatrices } from '../../output/matrices.js';
import type { ResultSet } from '../../output/result-set.js';
import type { RunDescription } from '../../output/run-record.js';
import type { Pool } from '../workers/pool.js';
import type { CohortFit } from '../workers/tasks.js';
import { answer, writeAnswers } from './answer.js';
import { findSource } from './find-source.js';
import { fitCohort, frequencyRows } from './fit-cohort.js';
import type { Plan } from './plan.js';
import { surveyCohort, type CohortSurvey } from './survey.js';

/** The differences are empty without a design. */
export interface Analysis extends DifferenceRows, DetectionRows {
  description: RunDescription;
  samples: SampleQuality[];
}

async function writeMatrices(
  results: ResultSet,
  survey: CohortSurvey,
  pool: Pool,
  asked: Asked[],
  sought: Set<number> | undefined,
  visit: (fit: CohortFit) => void,
): Promise<SitePlaces> {
  const places = new Map<string, Pick<SiteDifferenceRow, 'site' | 'chrom' | 'start'>[]>();
  const names = survey.samples.map(({ name }) => name);
  const frequencies = await results.openTable(FREQUENCIES.under(names));
  const levels = await results.openTable(SITE_LEVELS.under(names));
  for await (const { fit, sites } of fitCohort(results, results.stagedPrefix, survey, pool, asked, sought)) {
    for (const row of frequencyRows(fit, names.length))
      await frequencies.write(FREQUENCIES.formatWith(row, row.values));
    for (const [at, site] of sites.entries())
      await levels.write(SITE_LEVELS.formatWith({ region: fit.region, site: at + 1, ...site }, site.levels));
    places.set(
      fit.region,
      sites.flatMap(({ chrom, start, inPattern }, at) => (inPattern ? { site: at + 1, chrom, start } : [])),
    );
    visit(fit);
  }
  await frequencies.close();
  await levels.close();
  return places;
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

/** `results` must hold the cohort's long tables. */
export async function analyseCohort(
  results: ResultSet,
  cohort: RunDescription,
  plan: Plan,
  pool: Pool,
): Promise<Analysis> {
  const { sheet, design, roles, messages = new MessageLog() } = plan;
  const survey = await surveyCohort(results.stagedPrefix, cohort);
  const names = survey.samples.map(({ name }) => name);
  await writeRegionMatrices(results, names);
  const asked = (design ? questionsIn(design, names) : []).map((question) => ({
    question,
    bounds: design?.sameConversion ? undefined : lossBounds(survey.flanked, question),
  }));
  const differences = asked.map((): RegionDifferences[] => []);
  const noticed = Object.entries(FIT_NOTICES).map(([code, applies]) => ({
    code: code as keyof typeof FIT_NOTICES,
    applies,
    regions: [] as string[],
  }));
  const isWater = (sample: string): boolean => roles?.bySample.get(sample)?.role === 'water';
  // Water must not take from the others the sites that it lacks.
  const sought = roles && new Set([...names.keys()].filter((at) => !isWater(names[at])));
  const readings: RegionReadings[] = [];
  const places = await writeMatrices(results, survey, pool, asked, sought, (fit) => {
    if (fit.readings) readings.push(fit.readings);
    fit.differences.forEach((region, at) => differences[at].push(region));
    for (const { applies, regions } of noticed) if (applies(fit)) regions.push(fit.region);
  });
  for (const { code, regions } of noticed) if (regions.length > 0) messages.add(code, { regions, most: MOST_PATTERNS });

  const samples = await writeSamples(results, survey.quality, sheet);
  const outliers = samples
    .filter(({ outlier, sample, status }) => outlier && status === 'ok' && !isWater(sample))
    .map(({ sample }) => sample);
  const isStudy = cohort.command === 'study';
  if (outliers.length > 0) messages.add('outliers', { samples: outliers, isStudy, isMerged: !isStudy });

  const rows = await writeAnswers(
    results,
    asked.map((each, at) => answer(each, differences[at], places, messages)),
  );
  for (const { question } of asked) warnOfImbalance(survey.quality, question, messages);
  const found = roles
    ? await findSource(results, roles, survey, readings, messages)
    : { fractions: [], detections: [], assay: [] };
  if ((design ?? roles) && survey.early.length > 0) messages.add('samples_from_format_1', { samples: survey.early });

  // What an earlier analysis of the same tables said may no longer hold, and water is meant to lack reads.
  const kept = cohort.messages.filter(
    ({ text, fields }) =>
      !cohort.analysis_messages?.includes(text) && !(fields.in_samples as string[] | undefined)?.every(isWater),
  );
  const own = [...(plan.unknownOptions ?? []), ...messages.worded(...(cohort.samples ?? [cohort]))];
  const description: RunDescription = {
    ...cohort,
    messages: [...kept, ...own],
    analysis_messages: own.map(({ text }) => text),
    comparison: design && {
      by: design.by,
      baseline: design.questions[0].baseline,
      groups: design.questions.map(({ group }) => group),
      pair: design.pair,
      covariates: design.covariates,
      same_conversion: design.sameConversion,
    },
    detection: roles && { roles: roles.column, signal: roles.signal, same_conversion: roles.sameConversion },
  };
  return { description, samples, ...rows, ...found };
}
