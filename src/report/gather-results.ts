import { grouped } from '../errors.js';
import { ALLELES, ALLELE_PATTERNS } from '../output/allele-tables.js';
import { ANALYSIS_TABLES, DIFFERENCES, PATTERN_DIFFERENCES, SAMPLES } from '../output/cohort-tables.js';
import { conversionRate } from '../output/conversion.js';
import { isSignificant } from '../output/evidence.js';
import { regionKey } from '../output/read-table.js';
import type { RunRecord } from '../output/run-record.js';
import { PATTERNS, REGIONS, SITES } from '../output/tables.js';
import { MOST_REGIONS, planPage, withinBudget } from './budget.js';
import type { Plan } from './budget.js';
import { gatherCompositions, type FrequencySource } from './compositions.js';
import { CELLS } from './content.js';
import type { Detail, ResultsContent, ResultsIndex, SampleOverview } from './content.js';
import { addAlleles, surveyAlleles } from './gather-alleles.js';
import { gatherComparison, type GatheredComparison } from './gather-comparison.js';
import { Packer, packJson, packText } from './packer.js';
import { cellIndex, cellsOf, namesOf, scanGroups } from '../output/read-groups.js';
import { Selector } from './page-filter.js';
import type { PageFilter } from './page-filter.js';
import { surveyRegions } from './survey.js';
import type { Survey } from './survey.js';
import { trimPatterns } from './trim-patterns.js';

const LONG_TABLES = [REGIONS, PATTERNS, SITES];
export const reportedTables = ({ tables }: RunRecord): { suffix: string }[] => [
  ...LONG_TABLES,
  ...[...ANALYSIS_TABLES, ALLELES, ALLELE_PATTERNS].filter(({ suffix }) => suffix in tables),
];
const CELL_COLUMNS = CELLS.names.slice(CELLS.key.length).map((name) => cellIndex(REGIONS, name));

export interface ResultsSource {
  prefix: string;
  record: RunRecord;
  filter: PageFilter;
  visitFrequencies: FrequencySource;
}

export interface GatheredResults {
  content: ResultsContent;
  index: ResultsIndex;
}

function sampleOverviews(record: RunRecord, { statuses }: Survey, { groupOf }: GatheredComparison): SampleOverview[] {
  const members = new Map(record.samples?.map((member) => [member.sample, member]));
  const samples = Array.from(statuses, ([name, tally]) => {
    const own = members.get(name) ?? record;
    const { reads, conversion, options } = own;
    const epsilon = conversion ? conversion.epsilon : Number(options.epsilon);
    const warnings = members.get(name)?.warnings ?? [];
    return {
      name,
      group: groupOf.get(name),
      epsilon,
      conversionRate: conversionRate(own),
      statuses: tally,
      reads,
      conversion,
      warnings,
    };
  });
  if (samples.length < 2) return samples;
  const groups = [record.comparison?.baseline, ...(record.comparison?.groups ?? []), undefined];
  const collator = new Intl.Collator('en', { numeric: true });
  return samples.sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group) || collator.compare(a.name, b.name));
}

function comparisonOverview(
  { comparison }: RunRecord,
  { differences }: GatheredComparison,
): ResultsIndex['comparison'] {
  const counts = comparison?.groups.map((group) => {
    const tested = differences.filter((row) => row.group === group && !Number.isNaN(row.methylation_p));
    return { group, tested: tested.length, found: tested.filter(isSignificant).length };
  });
  return comparison && counts && { ...comparison, counts };
}

type Layout = Pick<ResultsIndex, 'isCohort' | 'comparison'>;

function describeOmissions(
  plan: Plan,
  { isCohort, comparison }: Layout,
  unlistedRows: number,
  details: readonly (Detail | null)[],
): string[] {
  const trimmed = details.filter((detail) => detail?.tail).length;
  const best = `regions with the most ${comparison ? 'evidence' : 'fragments'}`;
  const remedy = 'For any other, run epiresolve report with --region.';
  return [
    unlistedRows > 0 &&
      `Only the ${grouped(plan.listed.size)} ${best} are listed, which leaves out ` +
        `${grouped(unlistedRows)} rows of ${REGIONS.suffix}. ${remedy}`,
    plan.detailed.size < plan.listed.size &&
      `Only the ${grouped(plan.detailed.size)} ${best} have ` +
        `${isCohort ? 'figures for each single sample' : 'figures'}. ${remedy}`,
    trimmed > 0 &&
      `For ${grouped(trimmed)} of the results, only the ${grouped(plan.patterns)} commonest patterns are drawn and the ` +
        `rest are summed. ${PATTERNS.suffix} has them all.`,
  ].filter((sentence) => sentence !== false);
}

/** Streams the rows that `plan` has room for out of the tables at `prefix`. */
async function packRows(prefix: string, selector: Selector, plan: Plan, layout: Layout, hasAlleles: boolean) {
  const { isCohort } = layout;
  const [regions, cells, patterns, sites] = [new Packer(), new Packer(), new Packer(), new Packer()];
  const details: (Detail | null)[] = [];
  const byKey = new Map<string, Detail>();
  let unlistedRows = 0;

  await scanGroups(`${prefix}.${REGIONS.suffix}`, REGIONS, ({ key, bytes }) => {
    const names = namesOf(key);
    if (!selector.accepts(names)) return;
    if (!plan.listed.has(names.region)) return void unlistedRows++;
    const detail = plan.detailed.has(names.region) ? {} : null;
    if (detail) byKey.set(key, detail);
    if (detail || !isCohort) {
      regions.add(bytes);
      details.push(detail);
    }
    if (isCohort) {
      const fields = cellsOf(bytes.toString().trimEnd(), key);
      cells.add(`${key}${CELL_COLUMNS.map((column) => fields[column]).join('\t')}\n`);
    }
  });
  await scanGroups(`${prefix}.${PATTERNS.suffix}`, PATTERNS, (group) => {
    const detail = byKey.get(group.key);
    if (!detail) return;
    const { text, tail } = trimPatterns(group, plan.patterns);
    detail.patterns = patterns.add(text);
    detail.tail = tail;
  });
  await scanGroups(`${prefix}.${SITES.suffix}`, SITES, ({ key, bytes }) => {
    const detail = byKey.get(key);
    if (detail) detail.sites = sites.add(bytes);
  });
  if (hasAlleles)
    await addAlleles(prefix, new Map(Array.from(byKey, ([key, detail]) => [regionKey(namesOf(key)), detail])));
  const packed = await Promise.all([regions, cells, patterns, sites].map((packer) => packer.finish()));
  const texts = { regions: packed[0], cells: packed[1], patterns: packed[2], sites: packed[3] };
  return { texts, details, omissions: describeOmissions(plan, layout, unlistedRows, details) };
}

/** The content of the page of a sample or a cohort, from its tables. */
export async function gatherResults({
  prefix,
  record,
  filter,
  visitFrequencies,
}: ResultsSource): Promise<GatheredResults> {
  const selector = new Selector(filter);
  const compared = await gatherComparison(prefix, record);
  const ranked = [...new Set(compared.differences.map(({ region }) => region))];
  const ranks = record.comparison && new Map(ranked.map((region, rank) => [region, rank]));
  const survey = await surveyRegions(`${prefix}.${REGIONS.suffix}`, selector, MOST_REGIONS, ranks);
  const samples = sampleOverviews(record, survey, compared);
  const isCohort = samples.length > 1;
  const title = isCohort ? `${grouped(samples.length)} samples` : (samples.at(0)?.name ?? record.sample ?? 'No sample');
  const tableCharacters = LONG_TABLES.reduce((sum, { suffix }) => sum + record.tables[suffix], 0);
  const { program_version, options, inputs, warnings, notices } = record;
  const comparison = isCohort ? comparisonOverview(record, compared) : undefined;
  const overview = { program_version, options, inputs, warnings, notices, title, isCohort, samples, comparison };
  const regions = {
    isSelected: (region: string) => selector.has('region', region),
    listed: planPage(survey, tableCharacters, 1).listed,
  };
  const names = samples.map(({ name }) => name);
  const across = isCohort ? await gatherCompositions(visitFrequencies, names, regions, compared.differing) : undefined;
  const hasAlleles = ALLELES.suffix in record.tables;
  const alleles = isCohort && hasAlleles ? await surveyAlleles(prefix, selector) : undefined;

  return withinBudget(async (scale) => {
    const plan = planPage(survey, tableCharacters, scale);
    const { texts, details, omissions } = await packRows(prefix, selector, plan, overview, hasAlleles);
    const isListed = ({ region }: { region: string }): boolean => isCohort && plan.listed.has(region);
    const index: ResultsIndex = {
      ...overview,
      ordination: across?.ordination,
      alleles,
      details,
      omissions: [...selector.omissions, ...omissions],
    };
    const content: ResultsContent = {
      kind: 'results',
      index: await packJson(index),
      compositions: await packJson(across?.compositions.filter(([region]) => isListed({ region })) ?? []),
      quality: await packText(SAMPLES.formatAll(compared.quality)),
      differences: await packText(DIFFERENCES.formatAll(compared.differences.filter(isListed))),
      patternDifferences: await packText(PATTERN_DIFFERENCES.formatAll(compared.patternDifferences.filter(isListed))),
      ...texts,
    };
    return { content, index };
  });
}
