// Turns a target's tallies into the counts of its region, or of each of its windows.
import { Miss } from '../kernel/layout/compact-read.js';
import { Plane, Strand } from '../kernel/layout/planes.js';
import { countAlleles, isListedVariant, type AllelePatterns } from './alleles/count-alleles.js';
import { SiteBit, spell } from './fragments/packed-pattern.js';
import { visitEntries } from './fragments/pattern-table.js';
import { TallySlot, type SummedTally, type TargetTallies } from './fragments/tally.js';
import { packRegion, type PackedRegion } from './held-region.js';
import { inPlane, isControl, type Target } from './panel.js';
import type { ContextCounts } from './rates/context-retention.js';
import { gatherEvidence, type RateEvidence } from './rates/evidence.js';
import { droppedReads, reportReads, type ReadReport } from './read-report.js';
import { sixDigits } from './region-counts.js';
import type { ExtractSettings } from './settings.js';
import { countSites, type SiteFacts, type SlotPattern } from './sites/count-sites.js';
import { variantsOn, type Variant } from './sites/variants.js';
import { summariseFamilies } from './umi/family-sizes.js';

export interface TargetSummary {
  evidence: RateEvidence;
  /** Over all fragments, unconverted ones too. */
  contexts: ContextCounts;
  regions: PackedRegion[];
  reads: ReadReport;
  /** Positions of the CpGs that stay in the pattern, though several fragments show a variant there. */
  rareVariants: number[];
}

/** The patterns of all slots, without the calls that the `variants` of each converted slot put in doubt. */
function trustedPatterns(
  { insertStart }: Target,
  tallies: readonly SummedTally[],
  variants: readonly Map<number, Variant>[],
): { patterns: SlotPattern[]; alleles: AllelePatterns } {
  const patterns: SlotPattern[] = [];
  const alleles = new Map<number, SlotPattern[]>();
  for (const { slot, patterns: lanes, byAllele } of tallies) {
    const [own, opposite] = slot < TallySlot.Unconverted ? [variants[slot], variants[1 - slot]] : [];
    const isTrusted = (site: number, symbol: number): boolean => {
      const variant = own?.get(site);
      if (symbol & SiteBit.PartnerChanged && variant?.inPartner) return false;
      // On its own strand a C→T allele reads as an unmethylated C, and no fragment there shows which it is.
      return variant?.isAllele === true || !opposite?.get(site)?.isAllele;
    };
    const trusted = (words: Int32Array, count: number): SlotPattern => ({
      slot,
      first: words[0],
      calls: spell(words, isTrusted),
      count,
    });
    for (const entries of lanes) visitEntries(entries, (words, count) => patterns.push(trusted(words, count)));
    for (const entries of slot < TallySlot.Unconverted ? byAllele : []) {
      visitEntries(entries, (words, count) => {
        const [key, pattern] = [2 * insertStart + words[0], trusted(words.subarray(1), count)];
        if (!alleles.get(key)?.push(pattern)) alleles.set(key, [pattern]);
      });
    }
  }
  return { patterns, alleles };
}

/** `ownStart` is as for `gatherEvidence`. */
export function summariseTarget(
  planes: Int32Array,
  target: Target,
  { tallies, log }: TargetTallies,
  ownStart: number,
  settings: ExtractSettings,
): TargetSummary {
  const { evidence, contexts, sites } = gatherEvidence(planes, target, { tallies, log }, ownStart, settings);
  const converted = tallies.filter(({ slot }) => slot < TallySlot.Unconverted);
  const variants = [new Map<number, Variant>(), new Map<number, Variant>()];
  for (const tally of converted) variants[tally.slot] = variantsOn(target, tally, evidence);
  const shows = (site: number, test: (variant: Variant) => boolean): boolean =>
    variants.map((onStrand) => onStrand.get(site)).some((variant) => variant !== undefined && test(variant));
  const { patterns: stretches, alleles } = trustedPatterns(target, tallies, variants);
  const facts = target.sites.map((position, site): SiteFacts => {
    const misses = new Array<number>(Miss.Count).fill(0);
    for (const tally of converted)
      misses.forEach((_, miss) => (misses[miss] += tally.misses[site * Miss.Count + miss]));
    const isExcluded = !inPlane(planes, target, Plane.Site + Strand.Top, position);
    const isVariant = shows(site, ({ isAllele }) => isAllele) || isListedVariant(position, target, alleles);
    const reason = isExcluded ? 'excluded' : isVariant ? 'variant' : undefined;
    return { position, misses, reason };
  });
  const reads = reportReads(log, sites);
  const dropped = droppedReads(reads);
  const { families, fragments: copies, saturation } = summariseFamilies(reads.families);

  const regions: PackedRegion[] = [];
  const width = Math.min(settings.window ?? Infinity, sites.length);
  if (width < sites.length) stretches.sort((a, b) => a.first - b.first);
  let overlapping: SlotPattern[] = [];
  for (let from = 0, next = 0; from + width <= sites.length && !isControl(target); from++) {
    overlapping = overlapping.filter(({ first, calls }) => first + calls.length > from);
    while (next < stretches.length && stretches[next].first < from + width) overlapping.push(stretches[next++]);
    const counts = countSites(target, [from, from + width], overlapping, facts, settings);
    if (settings.hasVariants) counts.variants = countAlleles(target, counts, from, alleles, settings.minFragments);
    if (settings.umi !== undefined) counts.families = { size: sixDigits(copies / families), saturation };
    regions.push(packRegion(Object.assign(counts, { dropped }), sites.slice(from, from + width)));
  }
  const rareVariants = target.sites.filter(
    (_, site) => !facts[site].reason && shows(site, ({ fragments }) => fragments > 1),
  );
  return { evidence, contexts, regions, reads, rareVariants };
}
