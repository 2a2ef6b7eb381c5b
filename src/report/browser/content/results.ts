import { groupBy } from '../../../base/group-by.js';
import { sum } from '../../../base/summaries.js';
import {
  CLASS_DIFFERENCES,
  DIFFERENCES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  SITE_DIFFERENCES,
  type ClassDifferenceRow,
  type DifferenceRow,
  type PatternDifferenceRow,
  type SampleQuality,
  type SiteDifferenceRow,
} from '../../../output/cohort-tables.js';
import { ASSAY, FRACTIONS, type AssayRow, type FractionRow } from '../../../output/detection-tables.js';
import { resolutionOf } from '../../../output/resolution.js';
import {
  LEVELS,
  PATTERNS,
  REGIONS,
  SITES,
  type LevelRow,
  type PatternRow,
  type RegionRow,
  type SiteRow,
} from '../../../output/tables.js';
import {
  CELLS,
  shownGroups,
  type AlleleView,
  type CellRow,
  type Composition,
  type Detail,
  type ResultsContent,
  type ResultsIndex,
  type Tail,
} from '../../content.js';
import { cut, parseRows, unpack, unpackText } from './unpack.js';

/** One region of one sample. */
export interface Entry {
  row: RegionRow;
  detail: Detail | null;
}

export interface RegionResult {
  row: RegionRow;
  /** From the commonest. */
  patterns: PatternRow[];
  sites: SiteRow[];
  levels: LevelRow[];
  tail?: Tail;
  alleles?: AlleleView[];
}

/** `difference` is from the region's mean methylation in the baseline, or without one in all samples. */
export type CohortCell = CellRow & { difference: number };

/** A region across the samples of a cohort. */
export interface CohortRegion {
  name: string;
  cells: CohortCell[];
  /** Absent where no sample has an estimate of its patterns. */
  composition?: Composition;
  patternDifferences: PatternDifferenceRow[];
  classDifferences: ClassDifferenceRow[];
  siteDifferences: SiteDifferenceRow[];
  /** Empty where the page has no room for the figures of single samples. */
  entries: Entry[];
}

export interface Results {
  index: ResultsIndex;
  entries: Entry[];
  /** Empty unless there are several samples. */
  cohort: CohortRegion[];
  /** By sample. Empty for a cohort that has no samples.tsv. */
  quality: Map<string, SampleQuality>;
  /** By falling evidence. Empty without a comparison. */
  differences: { difference: DifferenceRow; region: CohortRegion }[];
  /** Empty without roles. */
  fractions: FractionRow[];
  assay: AssayRow[];
  resultOf: (entry: Entry) => Promise<RegionResult>;
}

/** At the resolution `sites`, `estimated` is one of many equally likely distributions, and no figure shows it. */
export const hasPatternEstimate = (row: RegionRow): boolean => (resolutionOf(row) ?? 'sites') !== 'sites';

export const isDenoised = (row: RegionRow): boolean => resolutionOf(row) === 'patterns';

export const frequencyOf = ({ observed, estimated }: PatternRow): number => Math.max(observed || 0, estimated || 0);

function withDifferences(cells: readonly CellRow[], reference: ReadonlySet<string>): CohortCell[] {
  const levels = cells
    .filter(({ sample, methylation }) => reference.has(sample) && methylation >= 0)
    .map(({ methylation }) => methylation);
  const centre = sum(levels) / levels.length;
  return cells.map((cell) => ({ ...cell, difference: cell.methylation - centre }));
}

export async function openResults(content: ResultsContent): Promise<Results> {
  const [json, regions, cells] = await Promise.all([content.index, content.regions, content.cells].map(unpackText));
  const index = JSON.parse(json) as ResultsIndex;
  const entries = parseRows(regions, REGIONS).map((row, at) => ({ row, detail: index.details[at] }));
  const entriesByRegion = groupBy(entries, ({ row }) => row.region);
  const compositions = new Map(JSON.parse(await unpackText(content.compositions)) as [string, Composition][]);
  const byRegion = <Row extends { region: string }>(rows: Row[]) => groupBy(rows, ({ region }) => region);
  const tests = byRegion(parseRows(await unpackText(content.patternDifferences), PATTERN_DIFFERENCES));
  const classTests = byRegion(parseRows(await unpackText(content.classDifferences), CLASS_DIFFERENCES));
  const siteTests = byRegion(parseRows(await unpackText(content.siteDifferences), SITE_DIFFERENCES));
  const baseline = index.comparison && shownGroups(index.comparison)[0];
  const reference = new Set(index.samples.filter(({ group }) => group === baseline).map(({ name }) => name));
  const cohort = Array.from(
    groupBy(parseRows(cells, CELLS), ({ region }) => region),
    ([name, own]) => ({
      name,
      cells: withDifferences(own, reference),
      composition: compositions.get(name),
      patternDifferences: tests.get(name) ?? [],
      classDifferences: classTests.get(name) ?? [],
      siteDifferences: siteTests.get(name) ?? [],
      entries: entriesByRegion.get(name) ?? [],
    }),
  );
  const quality = new Map(parseRows(await unpackText(content.quality), SAMPLES).map((row) => [row.sample, row]));
  const byName = new Map(cohort.map((region) => [region.name, region]));
  const differences = parseRows(await unpackText(content.differences), DIFFERENCES).flatMap((difference) => {
    const region = byName.get(difference.region);
    return region ? { difference, region } : [];
  });
  const fractions = parseRows(await unpackText(content.fractions), FRACTIONS);
  const assay = parseRows(await unpackText(content.assay), ASSAY);
  let texts: Promise<Uint8Array[]> | undefined;

  async function resultOf({ row, detail }: Entry): Promise<RegionResult> {
    const [patternText, siteText, levelText] = await (texts ??= Promise.all(
      [content.patterns, content.sites, content.levels].map(unpack),
    ));
    const rows = parseRows(cut(patternText, detail?.patterns), PATTERNS);
    const patterns = hasPatternEstimate(row)
      ? rows
      : rows.filter(({ count }) => count > 0).map((pattern) => ({ ...pattern, estimated: NaN, spurious: undefined }));
    patterns.sort((a, b) => frequencyOf(b) - frequencyOf(a));
    return {
      row,
      patterns,
      sites: parseRows(cut(siteText, detail?.sites), SITES),
      levels: parseRows(cut(levelText, detail?.levels), LEVELS),
      tail: detail?.tail,
      alleles: detail?.alleles,
    };
  }
  return { index, entries, cohort, quality, differences, fractions, assay, resultOf };
}
