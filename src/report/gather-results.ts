import { sum } from '../base/summaries.js';
import { grouped } from '../base/text.js';
import { CLASS_LIMITS } from '../estimate/classes.js';
import { MessageLog, type Message } from '../messages/message.js';
import { ALLELES, ALLELE_PATTERNS } from '../output/allele-tables.js';
import {
  ANALYSIS_TABLES,
  CLASS_DIFFERENCES,
  DIFFERENCES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  SITE_DIFFERENCES,
} from '../output/cohort-tables.js';
import { conversionRate } from '../output/conversion.js';
import { ASSAY, FRACTIONS } from '../output/detection-tables.js';
import { verdictOf } from '../output/evidence.js';
import { TableReader } from '../output/read-table.js';
import type { RunRecord } from '../output/run-record.js';
import { LEVELS, PATTERNS, REGIONS, SITES, regionKey } from '../output/tables.js';
import { MOST_LOCATED, MOST_REGIONS, planPage, withinBudget, type Plan } from './budget.js';
import { gatherCompositions, type FrequencySource } from './compositions.js';
import {
  CELLS,
  shownGroups,
  type CellRow,
  type Detail,
  type ResultsContent,
  type ResultsIndex,
  type SampleOverview,
} from './content.js';
import { addAlleles, surveyAlleles } from './gather-alleles.js';
import { gatherComparison, type GatheredComparison } from './gather-comparison.js';
import { Packer, packJson, packText } from './packer.js';
import { Selector, type PageFilter } from './page-filter.js';
import { surveyRegions, type Survey } from './survey.js';
import { trimPatterns } from './trim-patterns.js';

const LONG_TABLES = [REGIONS, PATTERNS, SITES];
export const reportedTables = ({ tables }: RunRecord): { suffix: string }[] => [
  ...LONG_TABLES,
  ...[...ANALYSIS_TABLES, LEVELS, ALLELES, ALLELE_PATTERNS].filter(({ suffix }) => suffix in tables),
];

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

function sampleOverviews(
  record: RunRecord,
  { statuses }: Survey,
  { groupOf, valueOf }: GatheredComparison,
): SampleOverview[] {
  const members = new Map(record.samples?.map((member) => [member.sample, member]));
  const samples = Array.from(statuses, ([name, tally]) => {
    const own = members.get(name) ?? record;
    const { reads, conversion, options } = own;
    const epsilon = conversion ? conversion.epsilon : Number(options.epsilon);
    const warnings = members.get(name)?.messages.filter(({ level }) => level === 'warning') ?? [];
    return {
      name,
      group: groupOf.get(name),
      value: valueOf.get(name),
      epsilon,
      conversionRate: conversionRate(own),
      statuses: tally,
      reads,
      conversion,
      m_bias: own.m_bias,
      warnings,
    };
  });
  if (samples.length < 2) return samples;
  const groups = [...(record.comparison ? shownGroups(record.comparison) : []), undefined];
  const collator = new Intl.Collator('en', { numeric: true });
  return samples.sort(
    (a, b) =>
      groups.indexOf(a.group) - groups.indexOf(b.group) ||
      (a.value ?? 0) - (b.value ?? 0) ||
      collator.compare(a.name, b.name),
  );
}

function comparisonOverview(
  { comparison }: RunRecord,
  { differences }: GatheredComparison,
): ResultsIndex['comparison'] {
  const counts = comparison?.groups.map((group) => {
    const verdicts = differences.flatMap((row) => (row.group === group && verdictOf(row)) || []);
    const [found, doubtful] = ['differs', 'conversion_or_biology'].map(
      (kind) => verdicts.filter((each) => each === kind).length,
    );
    return { group, tested: verdicts.length, found, doubtful };
  });
  return comparison && counts && { ...comparison, counts };
}

type Layout = Pick<ResultsIndex, 'isCohort' | 'comparison'>;

function describeOmissions(
  plan: Plan,
  { isCohort, comparison }: Layout,
  unlistedRows: number,
  details: readonly (Detail | null)[],
): Message[] {
  const trimmed = details.filter((detail) => detail?.tail).length;
  const by = comparison ? 'evidence' : 'fragments';
  const log = new MessageLog();
  if (unlistedRows > 0) log.add('regions_unlisted', { count: plan.listed.size, by, rows: unlistedRows });
  if (plan.detailed.size < plan.listed.size) log.add('figures_omitted', { count: plan.detailed.size, by, isCohort });
  if (trimmed > 0) log.add('patterns_summed', { results: trimmed, most: plan.patterns });
  return log.worded();
}

/** Streams the rows that `plan` has room for out of the tables at `prefix`. */
async function packRows(prefix: string, selector: Selector, plan: Plan, layout: Layout, { tables }: RunRecord) {
  const { isCohort } = layout;
  const [regions, cells, patterns, sites, levels] = Array.from({ length: 5 }, () => new Packer());
  const details: (Detail | null)[] = [];
  const byKey = new Map<string, Detail>();
  let unlistedRows = 0;

  const [regionReader, patternReader] = [new TableReader(prefix, REGIONS), new TableReader(prefix, PATTERNS)];
  await regionReader.eachGroup((group) => {
    if (!selector.accepts(group)) return;
    if (!plan.listed.has(group.region)) return void unlistedRows++;
    const detail = plan.detailed.has(group.region) ? {} : null;
    if (detail) byKey.set(regionKey(group), detail);
    if (detail || !isCohort) {
      regions.add(group.bytes);
      details.push(detail);
    }
    if (isCohort) cells.add(CELLS.formatAll(regionReader.parse(group, CELLS.names as (keyof CellRow)[])));
  });
  await patternReader.eachGroup((group) => {
    const detail = byKey.get(regionKey(group));
    if (!detail) return;
    const { text, tail } = trimPatterns(patternReader, group, plan.patterns);
    detail.patterns = patterns.add(text);
    detail.tail = tail;
  });
  await new TableReader(prefix, SITES).eachGroup((group) => {
    const detail = byKey.get(regionKey(group));
    if (detail) detail.sites = sites.add(group.bytes);
  });
  for await (const group of LEVELS.suffix in tables ? new TableReader(prefix, LEVELS).groups() : []) {
    const detail = byKey.get(regionKey(group));
    if (detail) detail.levels = levels.add(group.bytes);
  }
  if (ALLELES.suffix in tables) await addAlleles(prefix, byKey);
  const packed = await Promise.all([regions, cells, patterns, sites, levels].map((packer) => packer.finish()));
  const texts = { regions: packed[0], cells: packed[1], patterns: packed[2], sites: packed[3], levels: packed[4] };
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
  const survey = await surveyRegions(prefix, selector, MOST_REGIONS, ranks);
  const samples = sampleOverviews(record, survey, compared);
  const isCohort = samples.length > 1;
  const title = isCohort ? `${grouped(samples.length)} samples` : (samples.at(0)?.name ?? record.sample ?? 'No sample');
  const tableCharacters = sum([...LONG_TABLES, LEVELS].map(({ suffix }) => record.tables[suffix] ?? 0));
  const { program_version, options, inputs, messages } = record;
  const comparison = isCohort ? comparisonOverview(record, compared) : undefined;
  const detection = isCohort ? record.detection : undefined;
  const fractions = detection ? await new TableReader(prefix, FRACTIONS).all() : [];
  const assay = detection ? await new TableReader(prefix, ASSAY).all() : [];
  const overview = { program_version, options, inputs, messages, title, isCohort, samples, comparison, detection };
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
    const { texts, details, omissions } = await packRows(prefix, selector, plan, overview, record);
    const isListed = ({ region }: { region: string }): boolean => isCohort && plan.listed.has(region);
    const leading = new Set(ranked.filter((region) => isListed({ region })).slice(0, Math.ceil(scale * MOST_LOCATED)));
    const isLeading = ({ region }: { region: string }): boolean => leading.has(region);
    const index: ResultsIndex = {
      ...overview,
      classes: ((record.samples?.[0] ?? record).options.classes as number[] | undefined) ?? CLASS_LIMITS,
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
      classDifferences: await packText(CLASS_DIFFERENCES.formatAll(compared.classDifferences.filter(isLeading))),
      siteDifferences: await packText(SITE_DIFFERENCES.formatAll(compared.siteDifferences.filter(isLeading))),
      fractions: await packText(FRACTIONS.formatAll(fractions.filter(({ sample }) => selector.has('sample', sample)))),
      assay: await packText(ASSAY.formatAll(assay.filter(isListed))),
      ...texts,
    };
    return { content, index };
  });
}
