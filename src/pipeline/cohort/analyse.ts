// Adds to a cohort's long tables those that span its samples, and the comparison of its groups.
import { MOST_PATTERNS } from '../../compare/cohort/fit-region.js';
import type { ComparedSamples, RegionFit } from '../../compare/cohort/types.js';
import { Comparison, NOTES } from '../../compare/comparison.js';
import type { Design } from '../../compare/design.js';
import { imbalanceWarnings } from '../../compare/quality.js';
import { listed } from '../../errors.js';
import type { Messages } from '../../errors.js';
import type { Annotations } from '../../formats/text/annotations.js';
import {
  DIFFERENCES,
  FREQUENCIES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  SITE_LEVELS,
  sheetTitle,
} from '../../output/cohort-tables.js';
import type { DifferenceRow, PatternDifferenceRow, SampleQuality } from '../../output/cohort-tables.js';
import type { ResultSet } from '../../output/result-set.js';
import type { RunDescription } from '../../output/run-record.js';
import { wideHeader, wideLine } from '../../output/wide-table.js';
import { MessageLog } from '../messages.js';
import type { Pool } from '../workers/pool.js';
import { fitCohort, frequencyRows } from './fit-cohort.js';
import { surveyCohort, type CohortSurvey } from './survey.js';

export interface Plan {
  sheet?: Annotations;
  design?: Design;
  /** What was said of the sheet. The analysis adds its own. */
  messages?: MessageLog;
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
  const frequencies = await results.openTable(wideHeader(FREQUENCIES, names));
  const levels = await results.openTable(wideHeader(SITE_LEVELS, names));
  for await (const { fit, sites } of fitCohort(results.stagedPrefix, survey, pool, compared)) {
    for (const row of frequencyRows(fit, names.length)) await frequencies.write(wideLine(FREQUENCIES, row, row.values));
    for (const [at, site] of sites.entries())
      await levels.write(wideLine(SITE_LEVELS, { region: fit.region, site: at + 1, ...site }, site.levels));
    visit(fit);
  }
  await frequencies.close();
  await levels.close();
}

/** In the order of the sheet, if there is one. */
async function writeSamples(
  results: ResultSet,
  quality: readonly SampleQuality[],
  sheet?: Annotations,
): Promise<SampleQuality[]> {
  const rowOf = new Map(sheet?.rows.map((row) => [row.sample, row]));
  const titles = (sheet?.titles ?? []).map(sheetTitle);
  const rows = quality.toSorted((a, b) => (rowOf.get(a.sample)?.line ?? 0) - (rowOf.get(b.sample)?.line ?? 0));
  const lines = rows.map((row) => wideLine(SAMPLES, row, rowOf.get(row.sample)?.cells ?? titles.map(() => '')));
  await results.writeTable(wideHeader(SAMPLES, titles), lines);
  return rows;
}

const FIT_NOTICES: [applies: (fit: RegionFit) => boolean, say: (regions: string) => string][] = [
  [
    ({ unsharedSites }) => unsharedSites > 0,
    (regions) =>
      `In ${regions}, ${FREQUENCIES.suffix} uses only the sites that all samples have in common, and any comparison those of its own samples.`,
  ],
  [
    ({ resolution }) => resolution === 'diffuse',
    (regions) =>
      `Patterns are diffuse in ${regions}. ${FREQUENCIES.suffix} has the commonest, and the rest as "other".`,
  ],
  [
    ({ unlistedPatterns }) => unlistedPatterns > 0,
    (regions) => `In ${regions}, ${FREQUENCIES.suffix} has room for only ${MOST_PATTERNS} of the supported patterns.`,
  ],
];

function warnOfComparison(
  survey: CohortSurvey,
  design: Design,
  group: string,
  rows: readonly DifferenceRow[],
  messages: Messages,
): void {
  const advice = {
    [NOTES.unreplicated]:
      'It takes two samples in each group, and more than the pairs and covariates use up, to show how much individuals vary.',
    [NOTES.unmeasured]: `See status in regions.tsv, and ${SAMPLES.suffix}.`,
    [NOTES.confounded]: 'See status in regions.tsv, or adjust for less.',
  };
  for (const [reason, remedy] of Object.entries(advice)) {
    const regions = rows.filter(({ note }) => note?.startsWith(reason)).map(({ region }) => region);
    const place = regions.length < rows.length ? ` in ${listed(regions)}` : '';
    if (regions.length > 0)
      messages.warn(`${group} against ${design.baseline} has no p-values${place}: ${reason}. ${remedy}`);
  }
  for (const warning of imbalanceWarnings(survey.quality, design, group)) messages.warn(warning);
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
  const comparisons = design?.groups.map((group) => new Comparison(design, group, names)) ?? [];
  const noticed = FIT_NOTICES.map((): string[] => []);
  const compared = new Map(comparisons.map(({ group, places }) => [group, places]));
  await writeMatrices(results, survey, pool, compared, (fit) => {
    for (const comparison of comparisons) comparison.add(fit);
    FIT_NOTICES.forEach(([applies], at) => applies(fit) && noticed[at].push(fit.region));
  });
  FIT_NOTICES.forEach(([, say], at) => noticed[at].length > 0 && messages.notice(say(listed(noticed[at]))));

  const samples = await writeSamples(results, survey.quality, sheet);
  const outliers = samples.filter(({ outlier, status }) => outlier && status === 'ok').map(({ sample }) => sample);
  const remedy =
    cohort.command === 'study'
      ? 'delete its row of the sheet'
      : 'merge without it, or empty its group in the sheet to keep it out of the tests';
  if (outliers.length > 0)
    messages.warn(
      `Far worse than the other samples: ${listed(outliers)}. See outlier_reason in ${SAMPLES.suffix}. To leave a sample out, ${remedy}.`,
    );

  const tables = comparisons.map((comparison) => comparison.rows());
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
    design.groups.forEach((group, at) => warnOfComparison(survey, design, group, tables[at].differences, messages));
    if (survey.early.length > 0) {
      messages.warn(
        `${listed(survey.early)}: estimated without molecules, loss and chimeras, so errors may be listed as patterns and a ` +
          'conversion batch may pass for a difference. Run the samples again with this release.',
      );
    }
  }

  // What an earlier analysis of the same tables said may no longer hold.
  const renewed = (list: 'warnings' | 'notices'): string[] => [
    ...cohort[list].filter((message) => !cohort.analysis_messages?.includes(message)),
    ...messages[list],
  ];
  const description: RunDescription = {
    ...cohort,
    warnings: renewed('warnings'),
    notices: renewed('notices'),
    analysis_messages: [...messages.warnings, ...messages.notices],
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
