// A region waits for its sample's rates until every read has passed. Meanwhile its tables are text, which is a fifth the
// size of objects, and quick to send between threads.
import { countFragments } from '../base/pattern-counts.js';
import { MAX_RATE } from './rates/conversion.js';
import type { SiteEvidence } from './rates/evidence.js';
import type { RegionRates } from './rates/rates.js';
import { meanErrorRate } from './rates/sequencing-error.js';
import {
  givenMolecules,
  sixDigits,
  withGivenRates,
  type RegionCounts,
  type SiteCounts,
  type Status,
} from './region-counts.js';
import type { ExtractSettings } from './settings.js';
import type { PatternCounts } from './sites/count-sites.js';

type Unrated = PatternCounts & Pick<RegionCounts, 'dropped'>;

export interface PackedRegion extends Omit<Unrated, 'sites' | 'patterns'> {
  fragments: number;
  /** The distinct patterns, and the sites in one. */
  rows: number;
  width: number;
  sites: string;
  errors: string;
  patterns: string;
}

type PackedSite = [
  position: number,
  methylated: number,
  unmethylated: number,
  lowQuality: number,
  reason: SiteCounts['reason'] | 0,
];

export function packRegion({ sites, patterns, ...rest }: Unrated, evidence: readonly SiteEvidence[]): PackedRegion {
  return Object.assign(rest, {
    fragments: countFragments(patterns),
    rows: patterns.length,
    width: patterns[0]?.pattern.length ?? 0,
    sites: JSON.stringify(
      sites.map((site): PackedSite => [
        site.position,
        site.methylated,
        site.unmethylated,
        site.lowQuality,
        site.reason ?? 0,
      ]),
    ),
    errors: JSON.stringify(evidence.map(({ single, double, errorFactor }) => [single, double, errorFactor])),
    patterns: JSON.stringify(patterns.map(({ pattern, count }) => [pattern, count])),
  });
}

/** What is left of a held region in another thread. */
type Sent = Pick<HeldRegion, 'packed' | 'sample' | 'rates' | 'settings'>;
export type SentRegion = RegionCounts | Sent;

export const countsOf = (region: SentRegion): RegionCounts =>
  'packed' in region ? new HeldRegion(region.packed, region.sample, region.rates, region.settings).counts() : region;

/** What is needed to share out a region's work. */
export interface Outline extends Pick<RegionCounts, 'sample' | 'name' | 'status' | 'molecules'> {
  /** `rows` are the distinct patterns, and `width` the sites in one. */
  size: { fragments: number; rows: number; width: number };
  sent: SentRegion;
}

export function outlineOf(region: RegionCounts): Outline {
  const { sample, name, status, molecules, patterns } = region;
  const size = { fragments: countFragments(patterns), rows: patterns.length, width: patterns[0]?.pattern.length ?? 0 };
  return { sample, name, status, molecules, size, sent: region };
}

/** A packed region with its rates. One that was not converted gets none. */
export class HeldRegion implements Outline {
  constructor(
    readonly packed: PackedRegion,
    readonly sample: string,
    readonly rates: RegionRates,
    readonly settings: ExtractSettings,
  ) {}

  get sent(): SentRegion {
    return this;
  }

  get name(): string {
    return this.packed.name;
  }

  get status(): Status {
    const { status } = this.packed;
    return !this.rates.converted && (status === 'ok' || status === 'low_coverage') ? 'not_converted' : status;
  }

  get size(): Outline['size'] {
    return this.packed;
  }

  get molecules(): RegionCounts['molecules'] {
    const { fragments } = this.packed;
    const { converted, designEffect, source } = this.rates;
    if (this.settings.molecules !== undefined) return givenMolecules(this.settings.molecules, fragments);
    return converted && fragments > 0 && source !== 'unknown'
      ? { value: Math.max(1, Math.round(fragments / designEffect)), source }
      : { value: NaN, source: 'unknown' };
  }

  /** Without their η. */
  sites(): SiteCounts[] {
    return (JSON.parse(this.packed.sites) as PackedSite[]).map((site) => ({
      position: site[0],
      inPattern: site[4] === 0,
      methylated: site[1],
      unmethylated: site[2],
      eta: NaN,
      lowQuality: site[3],
      reason: site[4] || undefined,
    }));
  }

  counts(): RegionCounts {
    const { packed, rates, settings, status } = this;
    const rounded = (rate: number): number => (rates.converted ? sixDigits(rate) : NaN);
    const sites = this.sites();
    (JSON.parse(packed.errors) as number[][]).forEach(([single, double, factor], at) => {
      const rate = meanErrorRate({ single, double, singleKept: 0, doubleKept: 0 }, rates.errors);
      sites[at].eta = rounded(settings.eta ?? Math.min(MAX_RATE, factor * rate));
    });
    const { value, low, high, source } = rates.epsilon;
    const counts: RegionCounts = {
      sample: this.sample,
      name: packed.name,
      chrom: packed.chrom,
      start: packed.start,
      end: packed.end,
      status,
      sites,
      patterns: (JSON.parse(packed.patterns) as [string, number][]).map((row) => ({ pattern: row[0], count: row[1] })),
      topFragments: packed.topFragments,
      bottomFragments: packed.bottomFragments,
      unconvertedFragments: packed.unconvertedFragments,
      insertStart: packed.insertStart,
      insertEnd: packed.insertEnd,
      dropped: packed.dropped,
      epsilon: { value: rounded(value), low: rounded(low), high: rounded(high), source },
      molecules: this.molecules,
      epsilonSpread: rounded(rates.spread),
    };
    if (packed.families) counts.families = packed.families;
    if (packed.variants)
      counts.variants = packed.variants.map((each) => (each.status === 'ok' ? { ...each, status } : each));
    if (!Number.isNaN(rates.loss)) counts.loss = { value: sixDigits(rates.loss), source: 'control' };
    return withGivenRates(counts, settings);
  }
}
