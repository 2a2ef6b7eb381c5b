// Results of earlier releases get their profile from their counts. Every value that they hold is kept.
import type { PatternCount } from '../../base/pattern-counts.js';
import { profileRegion, type RegionProfile } from '../../estimate/estimate-region.js';
import { ESTIMATE_DEFAULTS } from '../../estimate/options.js';
import type { EstimateOptions, Model } from '../../estimate/types.js';
import { ALLELES, ALLELE_COUNTS, ALLELE_PATTERNS } from '../../output/allele-tables.js';
import { flankedCells, heterogeneityEnds, levelRows, shareCells } from '../../output/profile-cells.js';
import { TableReader, damaged, type Group } from '../../output/read-table.js';
import { resolutionOf } from '../../output/resolution.js';
import { checkSizes, type RunRecord } from '../../output/run-record.js';
import { Table, type Columns, type RowOf } from '../../output/table.js';
import {
  COUNTS,
  FIRST_TABLES,
  LEVELS,
  PATTERNS,
  REGIONS,
  SITES,
  regionKey,
  type PatternRow,
  type RegionRow,
} from '../../output/tables.js';
import { alleleOptions, ratesOf, regionOptions } from '../region-options.js';

export const PROFILED_TABLES = {
  regions: REGIONS,
  patterns: PATTERNS,
  sites: SITES,
  levels: LEVELS,
  alleles: ALLELES,
  allelePatterns: ALLELE_PATTERNS,
};
export type ProfiledRegion = {
  [Name in keyof typeof PROFILED_TABLES]: RowOf<(typeof PROFILED_TABLES)[Name]['columns']>[];
};

/** Whether the results have estimates but no profile, and the tables to make one from. */
export async function needsProfile(prefix: string, record: RunRecord): Promise<boolean> {
  if (LEVELS.suffix in record.tables) return false;
  const alleles = ALLELES.suffix in record.tables ? [ALLELES, ALLELE_PATTERNS, ALLELE_COUNTS] : [];
  return checkSizes(prefix, record, [...FIRST_TABLES, ...alleles]).then(
    () => true,
    () => false,
  );
}

/** Gives a table's rows for each region in turn. All tables have their regions in one order. */
function follower<C extends Columns>(prefix: string, table: Table<C>, { tables }: RunRecord) {
  const reader = new TableReader(prefix, table);
  const groups = reader.groups();
  let next: Group | void;
  return async (region?: RegionRow): Promise<RowOf<C>[]> => {
    if (!(table.suffix in tables)) return [];
    next ??= (await groups.next()).value;
    if (next && !region) throw damaged(reader.path);
    if (!next || !region || regionKey(next) !== regionKey(region)) return [];
    const rows = reader.parse(next) as RowOf<C>[];
    next = undefined;
    return rows;
  };
}

/** A cohort spells a site that the sample lacks with a dot. */
const ownSpelling = <Row extends { pattern: string }>(row: Row): Row => ({
  ...row,
  pattern: row.pattern.replaceAll('.', ''),
});

/** Sets the intervals of `patterns`. */
function profileOf(
  counts: PatternCount[],
  options: EstimateOptions,
  patterns: PatternRow[],
  siteMethylation: number[] = [],
): RegionProfile {
  const profile = profileRegion(counts.map(ownSpelling), options, {
    patterns: patterns.map(ownSpelling),
    siteMethylation,
  });
  profile.patternBounds.forEach(({ low, high }, at) =>
    Object.assign(patterns[at], { estimated_low: low, estimated_high: high }),
  );
  return profile;
}

function addProfile(
  tables: ProfiledRegion,
  counts: PatternCount[],
  alleleCounts: RowOf<typeof ALLELE_COUNTS.columns>[],
  model: Model,
): void {
  const [row] = tables.regions;
  const options = regionOptions(ratesOf(row, tables.sites), { ...ESTIMATE_DEFAULTS, model });
  const sites = tables.sites.filter(({ in_pattern }) => in_pattern);
  const profile = profileOf(
    counts,
    options,
    tables.patterns,
    sites.map(({ estimated }) => estimated),
  );
  Object.assign(row, shareCells('', profile.shares), heterogeneityEnds(profile, row), flankedCells(profile));
  sites.forEach((site, at) =>
    Object.assign(site, {
      estimated_low: profile.siteMethylationLow[at],
      estimated_high: profile.siteMethylationHigh[at],
    }),
  );
  tables.levels = levelRows(row.sample, row.region, profile.levels);
  for (const variant of tables.alleles.filter(({ ref_resolution }) => ref_resolution !== undefined)) {
    for (const side of ['ref', 'alt'] as const) {
      const isOwn = ({ position, alt, allele }: { position: number; alt: string; allele: string }): boolean =>
        position === variant.position && alt === variant.alt && allele === variant[side];
      const own = alleleCounts.filter(isOwn);
      const ownOptions = alleleOptions(options, own, Math.max(1, row.fragments / (row.molecules || Infinity)));
      Object.assign(
        variant,
        shareCells(`${side}_`, profileOf(own, ownOptions, tables.allelePatterns.filter(isOwn)).shares),
      );
    }
  }
}

export async function* profiledRegions(prefix: string, record: RunRecord): AsyncGenerator<ProfiledRegion> {
  const follow = <C extends Columns>(table: Table<C>) => follower(prefix, table, record);
  const [patterns, sites, counts] = [follow(PATTERNS), follow(SITES), follow(COUNTS)];
  const [alleles, allelePatterns, alleleCounts] = [follow(ALLELES), follow(ALLELE_PATTERNS), follow(ALLELE_COUNTS)];
  const options = new Map(record.samples?.map((each) => [each.sample, each.options]));
  for await (const batch of new TableReader(prefix, REGIONS).batches()) {
    for (const row of batch) {
      const tables = {
        regions: [row],
        patterns: await patterns(row),
        sites: await sites(row),
        levels: [],
        alleles: await alleles(row),
        allelePatterns: await allelePatterns(row),
      };
      const [own, byAllele] = [await counts(row), await alleleCounts(row)];
      const { model } = options.get(row.sample) ?? record.options;
      if (resolutionOf(row)) addProfile(tables, own, byAllele, model === 'independent' ? model : 'library');
      yield tables;
    }
  }
  for (const rest of [patterns, sites, counts, alleles, allelePatterns, alleleCounts]) await rest();
}
