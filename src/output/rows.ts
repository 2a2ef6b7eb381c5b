import { countFragments, isComplete } from '../base/pattern-counts.js';
import { mean } from '../base/summaries.js';
import type { Estimate } from '../estimate/types.js';
import { isPoorlyRead, type RegionCounts } from '../extract/region-counts.js';
import type { AlleleRow } from './allele-tables.js';
import { flankedCells, heterogeneityEnds, levelRows, shareCells } from './profile-cells.js';
import {
  COUNTS,
  LEVELS,
  PATTERNS,
  REGIONS,
  SITES,
  tableNames,
  type PatternRow,
  type RegionRow,
  type SiteRow,
  type TableName,
} from './tables.js';

/** One variant's row, which still lacks its q, and its lines in the other two tables. */
export interface VariantText {
  row: AlleleRow;
  patterns: string;
  counts: string;
}

/** One region's lines in each table. */
export interface RegionText {
  row: RegionRow;
  lines: Record<TableName, string>;
  /** Present where a VCF is given. */
  variants?: VariantText[];
}

/** Some regions in a row. Their lines are bytes, since text that waits to be written would fill the heap with garbage. */
export interface Batch {
  rows: RegionRow[];
  lines: Record<TableName, Uint8Array>;
  /** The bytes that each region has in the lines of patterns.tsv. */
  patternBytes: number[];
  variants: VariantText[];
}

export function batchOf(texts: readonly RegionText[]): Batch {
  const encoder = new TextEncoder();
  const tables = tableNames.map((name) => [name, encoder.encode(texts.map(({ lines }) => lines[name]).join(''))]);
  return {
    rows: texts.map(({ row }) => row),
    lines: Object.fromEntries(tables) as Batch['lines'],
    patternBytes: texts.map(({ lines }) => Buffer.byteLength(lines.patterns)),
    variants: texts.flatMap(({ variants = [] }) => variants),
  };
}

function siteRows({ sample, name, chrom, status, sites }: RegionCounts, estimate?: Estimate): SiteRow[] {
  let column = 0;
  return sites.map(({ position, inPattern, methylated, unmethylated, eta, lowQuality, reason }) => {
    const observed = status === 'not_converted' ? NaN : methylated / (methylated + unmethylated);
    const at = inPattern ? column++ : -1;
    return {
      sample,
      region: name,
      chrom,
      start: position,
      end: position + 2,
      in_pattern: inPattern,
      methylated,
      unmethylated,
      eta,
      observed,
      estimated: estimate?.siteMethylation[at] ?? NaN,
      low_quality: lowQuality,
      reason,
      estimated_low: estimate?.siteMethylationLow[at] ?? NaN,
      estimated_high: estimate?.siteMethylationHigh[at] ?? NaN,
    };
  });
}

export function patternRows({ sample, name, status, patterns }: RegionCounts, estimate?: Estimate): PatternRow[] {
  if (status === 'not_converted') return [];
  const complete = estimate ? [] : patterns.filter(isComplete);
  const total = countFragments(complete);
  const rows: (Partial<Estimate['patterns'][number]> & { pattern: string; count: number })[] =
    estimate?.patterns ?? complete;
  return rows.map((row) => ({
    sample,
    region: name,
    pattern: row.pattern,
    count: row.count,
    observed: row.observed ?? row.count / total,
    estimated: row.estimated ?? NaN,
    spurious: row.spurious,
    supported: row.supported,
    denoised: row.denoised ?? NaN,
    denoised_low: row.denoisedLow ?? NaN,
    denoised_high: row.denoisedHigh ?? NaN,
    expected: row.expected ?? NaN,
    estimated_low: row.estimatedLow ?? NaN,
    estimated_high: row.estimatedHigh ?? NaN,
  }));
}

function regionRow(region: RegionCounts, sites: readonly SiteRow[], estimate?: Estimate): RegionRow {
  const inPattern = sites.filter((site) => site.in_pattern);
  const withCalls = inPattern.filter(({ observed }) => !Number.isNaN(observed));
  const complete = region.patterns.filter(isComplete);
  return {
    sample: region.sample,
    region: region.name,
    chrom: region.chrom,
    start: region.start,
    end: region.end,
    status: estimate?.converged === false ? 'not_converged' : region.status,
    sites: inPattern.length,
    fragments: countFragments(region.patterns),
    complete_fragments: countFragments(complete),
    top_fragments: region.topFragments,
    bottom_fragments: region.bottomFragments,
    unconverted_fragments: region.unconvertedFragments,
    epsilon: region.epsilon.value,
    epsilon_low: region.epsilon.low,
    epsilon_high: region.epsilon.high,
    epsilon_source: region.epsilon.source,
    eta: mean(inPattern.map(({ eta }) => eta)),
    observed_patterns: complete.length,
    spurious_patterns: estimate?.patterns.filter(({ spurious }) => spurious).length ?? NaN,
    methylation_observed: mean(withCalls.map(({ observed }) => observed)),
    methylation: estimate?.methylation ?? NaN,
    log_likelihood: estimate?.logLikelihood ?? NaN,
    optimality_gap: estimate?.optimalityGap ?? NaN,
    converged: estimate?.converged,
    supported_patterns: estimate?.patterns.filter(({ supported }) => supported).length ?? NaN,
    supported_mass: estimate?.supportedMass ?? NaN,
    entropy: estimate?.heterogeneity.entropy ?? NaN,
    epipolymorphism: estimate?.heterogeneity.epipolymorphism ?? NaN,
    pdr: estimate?.heterogeneity.pdr ?? NaN,
    mhl: estimate?.heterogeneity.mhl ?? NaN,
    molecules: region.molecules.value,
    molecules_source: region.molecules.source,
    epsilon_spread: region.epsilonSpread,
    loss: region.loss?.value ?? estimate?.loss.value ?? NaN,
    gain: estimate?.gain.value ?? NaN,
    loss_source: region.loss?.source ?? estimate?.loss.source,
    chimeras: region.chimeras ?? estimate?.chimeras.value ?? NaN,
    methylation_low: estimate?.methylationLow ?? NaN,
    methylation_high: estimate?.methylationHigh ?? NaN,
    resolution: estimate?.resolution,
    chimeras_source: region.chimeras === undefined ? estimate?.chimeras.source : 'given',
    insert_start: region.insertStart,
    insert_end: region.insertEnd,
    low_quality_sites: region.sites.some(({ lowQuality }) => Number.isNaN(lowQuality))
      ? NaN
      : region.sites.filter(isPoorlyRead).length,
    dropped_reads: region.dropped.reads,
    dropped_reason: region.dropped.reason,
    dropped_methylation: region.dropped.methylation,
    loss_seen: estimate?.lossSeen ?? NaN,
    family_size: region.families?.size ?? NaN,
    saturation: region.families?.saturation ?? NaN,
    ...shareCells('', estimate?.shares),
    ...heterogeneityEnds(estimate),
    unassigned_share: estimate?.unassignedShare ?? NaN,
    ...flankedCells(estimate),
  };
}

export function formatRegion(region: RegionCounts, estimate?: Estimate): RegionText {
  const { sample, name } = region;
  const sites = siteRows(region, estimate);
  const row = regionRow(region, sites, estimate);
  const lines = {
    regions: REGIONS.format(row),
    patterns: PATTERNS.formatAll(patternRows(region, estimate)),
    sites: SITES.formatAll(sites),
    counts: COUNTS.formatAll(region.patterns.map(({ pattern, count }) => ({ sample, region: name, pattern, count }))),
    levels: LEVELS.formatAll(levelRows(sample, name, estimate?.levels)),
  };
  return { row, lines };
}
