// Splits a region's patterns by the allele that each fragment shows at a variant.
import { countFragments, sortedPatterns } from '../../base/pattern-counts.js';
import { Strand } from '../../kernel/layout/planes.js';
import type { Target } from '../panel.js';
import type { VariantCounts, VariantStatus } from '../region-counts.js';
import { spellerOver, type PatternCounts, type SlotPattern } from '../sites/count-sites.js';
import { isReadable, type Snv } from './snv.js';

/** Converted fragments' patterns, by twice a variant's position, plus 1 for its other allele. */
export type AllelePatterns = ReadonlyMap<number, readonly SlotPattern[]>;

/** Uneven amplification leaves a heterozygote's rarer allele at least this share; errors and chimeras stay far below. */
const LEAST_ALLELE_SHARE = 0.1;
/** Fragments enough to show that an allele is absent. */
const LEAST_JUDGED = 20;

const fragmentsOf = (patterns: AllelePatterns, { start }: Snv): number[] =>
  [0, 1].map((allele) => countFragments(patterns.get(2 * start + allele) ?? []));

/** Whether a listed variant may destroy the CpG at `site`: it does unless the genotype, or the reads, show it absent. */
export function isListedVariant(site: number, { snvs, alteredSites }: Target, patterns: AllelePatterns): boolean {
  if (alteredSites.includes(site)) return true;
  return snvs.some((snv) => {
    if ((snv.start !== site && snv.start !== site + 1) || snv.altShare === 0) return false;
    const [ref, alt] = snv.isMultiallelic ? [0, 0] : fragmentsOf(patterns, snv);
    return ref + alt < LEAST_JUDGED || alt >= LEAST_ALLELE_SHARE * (ref + alt);
  });
}

function statusOf(
  snv: Snv,
  region: PatternCounts,
  { insertStart, insertEnd }: Target,
  fragments: number[],
  least: number,
): VariantStatus {
  if (snv.start < insertStart || snv.start >= insertEnd) return 'in_primer';
  if (snv.altShare === 0 || snv.altShare === 1) return 'homozygous';
  if (snv.isMultiallelic) return 'multiallelic';
  if (region.status !== 'ok') return region.status;
  const readable =
    (isReadable(snv, Strand.Top) ? region.topFragments : 0) +
    (isReadable(snv, Strand.Bottom) ? region.bottomFragments : 0);
  if (readable < Math.max(1, least)) return 'unreadable';
  const [rarer, all] = [Math.min(...fragments), fragments[0] + fragments[1]];
  if (all >= LEAST_JUDGED && rarer < LEAST_ALLELE_SHARE * all) return 'not_heterozygous';
  return rarer < Math.max(2, least) ? 'low_coverage' : 'ok';
}

/**
 * For a region, or a window, whose sites start at number `from` of its target's. A window takes the variants up to the
 * next CpG on either side, so that each is in some window.
 */
export function countAlleles(
  target: Target,
  region: PatternCounts,
  from: number,
  byAllele: AllelePatterns,
  minFragments: number,
): VariantCounts[] {
  const after = from > 0 ? target.sites[from - 1] + 1 : -1;
  const before = target.sites.at(from + region.sites.length) ?? Infinity;
  const patternOf = spellerOver(region.sites);
  return target.snvs
    .filter(({ start }) => start > after && start < before)
    .map((snv) => {
      const [ref, alt] = [0, 1].map((allele) => {
        const counts = new Map<string, number>();
        for (const { first, calls, count } of snv.isMultiallelic ? [] : (byAllele.get(2 * snv.start + allele) ?? [])) {
          const pattern = patternOf(first - from, calls);
          if (/[01]/.test(pattern)) counts.set(pattern, (counts.get(pattern) ?? 0) + count);
        }
        return sortedPatterns(counts);
      });
      const status = statusOf(snv, region, target, [ref, alt].map(countFragments), minFragments);
      return { position: snv.start, ref: snv.ref, alt: snv.alt, status, patterns: [ref, alt] };
    });
}
