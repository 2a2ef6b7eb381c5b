import { grouped } from '../errors.js';
import type { RunRecord } from '../output/run-record.js';
import { PATTERNS, REGIONS, SITES } from '../output/tables.js';
import { MOST_REGIONS, planPage, withinBudget } from './budget.js';
import type { Plan } from './budget.js';
import { CELLS } from './content.js';
import type { Detail, ResultsContent, ResultsIndex, SampleOverview } from './content.js';
import { Packer, packJson } from './packer.js';
import { cellIndex, cellsOf, namesOf, scanGroups } from '../output/read-groups.js';
import { Selector } from './page-filter.js';
import type { PageFilter } from './page-filter.js';
import { surveyRegions } from './survey.js';
import type { Survey } from './survey.js';
import { trimPatterns } from './trim-patterns.js';

export const REPORTED_TABLES = [REGIONS, PATTERNS, SITES];
const CELL_COLUMNS = CELLS.names.slice(CELLS.key.length).map((name) => cellIndex(REGIONS, name));

export interface GatheredResults {
  content: ResultsContent;
  index: ResultsIndex;
}

function sampleOverviews(record: RunRecord, { statuses }: Survey): SampleOverview[] {
  const members = new Map(record.samples?.map((member) => [member.sample, member]));
  return Array.from(statuses, ([name, tally]) => {
    const { reads, conversion, options } = members.get(name) ?? record;
    const epsilon = conversion ? conversion.epsilon : Number(options.epsilon);
    return { name, epsilon, statuses: tally, reads, conversion, warnings: members.get(name)?.warnings ?? [] };
  });
}

function describeOmissions(
  plan: Plan,
  isCohort: boolean,
  unlistedRows: number,
  details: readonly (Detail | null)[],
): string[] {
  const trimmed = details.filter((detail) => detail?.tail).length;
  const remedy = 'For any other, run epiresolve report with --region.';
  return [
    unlistedRows > 0 &&
      `Only the ${grouped(plan.listed.size)} regions with the most fragments are listed, which leaves out ` +
        `${grouped(unlistedRows)} rows of ${REGIONS.suffix}. ${remedy}`,
    plan.detailed.size < plan.listed.size &&
      `Only the ${grouped(plan.detailed.size)} regions with the most fragments have ` +
        `${isCohort ? 'figures for each single sample' : 'figures'}. ${remedy}`,
    trimmed > 0 &&
      `For ${grouped(trimmed)} of the results, only the ${grouped(plan.patterns)} commonest patterns are drawn and the ` +
        `rest are summed. ${PATTERNS.suffix} has them all.`,
  ].filter((sentence) => sentence !== false);
}

/** Streams the rows that `plan` has room for out of the tables at `prefix`. */
async function packRows(prefix: string, selector: Selector, plan: Plan, isCohort: boolean) {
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
  const packed = await Promise.all([regions, cells, patterns, sites].map((packer) => packer.finish()));
  const texts = { regions: packed[0], cells: packed[1], patterns: packed[2], sites: packed[3] };
  return { texts, details, omissions: describeOmissions(plan, isCohort, unlistedRows, details) };
}

async function compositionsOf(prefix: string, samples: readonly SampleOverview[], { listed }: Plan) {
  const { gatherCompositions } = await import('./compositions.js');
  return gatherCompositions(
    `${prefix}.${PATTERNS.suffix}`,
    samples.map(({ name }) => name),
    listed,
  );
}

/** The content of the page of a sample or a cohort, from its tables. */
export async function gatherResults(prefix: string, record: RunRecord, filter: PageFilter): Promise<GatheredResults> {
  const selector = new Selector(filter);
  const survey = await surveyRegions(`${prefix}.${REGIONS.suffix}`, selector, MOST_REGIONS);
  const samples = sampleOverviews(record, survey);
  const isCohort = samples.length > 1;
  const title = isCohort ? `${grouped(samples.length)} samples` : (samples.at(0)?.name ?? record.sample ?? 'No sample');
  const tableCharacters = REPORTED_TABLES.reduce((sum, { suffix }) => sum + record.tables[suffix], 0);
  const { program_version, options, inputs, warnings, notices } = record;
  const overview = { program_version, options, inputs, warnings, notices, title, isCohort, samples };

  return withinBudget(async (scale) => {
    const plan = planPage(survey, tableCharacters, scale);
    const { texts, details, omissions } = await packRows(prefix, selector, plan, isCohort);
    const compositions = await packJson(isCohort ? await compositionsOf(prefix, samples, plan) : []);
    const index: ResultsIndex = { ...overview, details, omissions: [...selector.omissions, ...omissions] };
    return { content: { kind: 'results', index: await packJson(index), compositions, ...texts }, index };
  });
}
