// CpGs that the sample's DNA does not have, in some molecules or in all.
import { wilsonInterval } from '../../base/wilson.js';
import { Miss } from '../../kernel/layout/compact-read.js';
import type { SummedTally } from '../fragments/tally.js';
import type { Target } from '../panel.js';
import { called, kept } from '../rates/calls.js';
import { callsAt, type RateEvidence } from '../rates/evidence.js';
import { isImplausible } from '../rates/outliers.js';

/** A heterozygous variant reaches this share despite sampling and uneven amplification. Even bad cycles do not. */
const COMMON_SHARE = 0.3;
/** A rarer change may be a polymerase's slip in one template, and is not worth the site in all other molecules. */
const ALLELE_SHARE = 0.05;
/** A base has three ways to be wrong, of which one is measured, and a position may be three times worse than most. */
const CHANGES_AN_ERROR = 9;
/** Changes at this many other CpGs show bad reads rather than variants, and a variant must stand far above them. */
const NOISY_SITES = 2;
const BACKGROUND_RATIO = 20;
/** No rate of errors is measured for gaps, so a gap must be common, and in this many fragments. */
const LEAST_GAPS = 3;

/** At one CpG on one strand: the fragments that show a change, among those that could. */
interface Changes {
  changed: number;
  depth: number;
  /** Those whose base fails the quality filter. */
  failed: number;
}

export interface Variant {
  /** Whether it is common enough to take the site out of the pattern. */
  isAllele: boolean;
  /** Whether it changes the partner base, so that the fragments with it still have a call. */
  inPartner: boolean;
  fragments: number;
}

/** For each site, whether sequencing errors cannot explain its changes. */
function beyondErrors(sites: readonly Changes[], { thymines, cytosines }: RateEvidence): boolean[] {
  const total = (field: keyof Changes): number => sites.reduce((sum, site) => sum + site[field], 0);
  const all = { changed: total('changed'), depth: total('depth') };
  const isNoisy = sites.filter(({ changed }) => changed > 0).length > NOISY_SITES;
  const isFaultless = kept(thymines) + kept(cytosines) === 0;
  // Thin data often show no T→C error by chance, and at a rate of 0 any two changes would be a variant.
  const errors = isFaultless ? 0 : Math.max(1, kept(thymines));
  const errorRate = (CHANGES_AN_ERROR * errors) / Math.max(1, called(thymines));
  return sites.map(({ changed, depth }) => {
    // One fragment can show a variant only among reads that have no fault at all.
    if (changed < (isFaultless ? 1 : 2)) return false;
    const elsewhere = isNoisy ? (all.changed - changed) / (all.depth - depth) : 0;
    const standsOut = isImplausible(changed, errorRate * depth) && changed >= BACKGROUND_RATIO * elsewhere * depth;
    return standsOut || changed >= Math.max(2, COMMON_SHARE * depth);
  });
}

/** A poor cycle miscalls also in bases that pass the filter, but in fewer than it makes fail. */
function showsAllele({ changed, failed }: Changes, depth: number): boolean {
  if (changed >= Math.max(2, COMMON_SHARE * depth)) return true;
  return changed > Math.max(1, failed) && wilsonInterval(changed / depth, depth)[0] >= ALLELE_SHARE;
}

/** By the site's index, the variants that one strand shows: at the partner base, at the base itself, or as a gap. */
export function variantsOn(target: Target, tally: SummedTally, evidence: RateEvidence): Map<number, Variant> {
  const strand = tally.slot & 1;
  const missed = (site: number, miss: Miss): number => tally.misses[site * Miss.Count + miss];
  const own = target.sites.map((position, site) => {
    const changed = missed(site, Miss.OtherBase);
    const depth = changed + called(callsAt(tally, target, position + strand));
    return { changed, depth, failed: missed(site, Miss.LowQuality) };
  });
  const partners = target.sites.map((position, site) => {
    const calls = callsAt(tally, target, position + 1 - strand);
    const depth = Math.max(called(calls), own[site].depth);
    return { changed: kept(calls), depth, failed: depth - called(calls) };
  });
  const [ownVaries, partnerVaries] = [own, partners].map((sites) => beyondErrors(sites, evidence));

  const variants = new Map<number, Variant>();
  target.sites.forEach((_, site) => {
    const gaps = missed(site, Miss.Gap);
    const depth = partners[site].depth + gaps;
    const gapped = { changed: gaps, depth, failed: 0 };
    const isGapped = gaps >= Math.max(LEAST_GAPS, COMMON_SHARE * (own[site].depth + gaps));
    const shown = [ownVaries[site] && own[site], partnerVaries[site] && partners[site], isGapped && gapped].filter(
      (changes) => changes !== false,
    );
    // Fewer gaps may be slips and leave the site in, but the user is told, as of any rare variant.
    const notedGaps = gaps >= LEAST_GAPS && showsAllele(gapped, depth) ? gaps : 0;
    const fragments = Math.max(notedGaps, ...shown.map(({ changed }) => changed));
    const isAllele = shown.some((changes) => showsAllele(changes, depth));
    if (fragments > 0) variants.set(site, { isAllele, inPartner: partnerVaries[site], fragments });
  });
  return variants;
}
