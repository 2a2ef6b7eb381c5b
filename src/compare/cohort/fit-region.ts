// A region in all samples: its rows of frequencies.tsv, and its differences.
import { sum } from '../../base/summaries.js';
import { denoisedOn } from '../../estimate/for-comparison.js';
import type { Resolution } from '../../estimate/types.js';
import type { LossBounds } from '../conversion.js';
import type { Question } from '../question.js';
import { differencesIn, measure, type RegionDifferences } from '../region-differences.js';
import { ROUNDING } from '../statistics/contrast.js';
import { respelt } from './common-sites.js';
import { patternListOf, type PatternList } from './pattern-list.js';
import { responsesOf } from './responses.js';
import { OTHER, type Member } from './types.js';

/** The share of a fit's start that is spread over all patterns, since one at 0 would be left out. */
const EVEN_START = 0.01;

export interface Asked {
  question: Question;
  bounds?: LossBounds;
}

export interface RegionFit {
  region: string;
  /** Absent where no sample has an estimate. */
  resolution?: Resolution;
  /** Sites that only some samples have. */
  unsharedSites: number;
  /** Supported patterns for which there was no room. */
  unlistedPatterns: number;
  /** Commonest first, with `.` at an unshared site. `OTHER` may follow. */
  patterns: string[];
  /** By place in the cohort, of the samples whose fragments link the sites. */
  frequencies: Map<number, number[]>;
  /** One for each question. */
  differences: RegionDifferences[];
}

/** The member's own patterns are fitted too, since their molecules would otherwise go to the nearest listed one. */
function denoisedShares({ counts, denoised, learned, options }: Member, names: readonly string[]): number[] {
  const weights = new Map(names.map((name) => [name, EVEN_START / names.length]));
  for (const { pattern, frequency } of denoised) weights.set(pattern, (weights.get(pattern) ?? 0) + frequency);
  const total = sum([...weights.values()]);
  const start = Array.from(weights, ([pattern, weight]) => ({ pattern, frequency: weight / total }));
  return denoisedOn(counts, options, learned, start).slice(0, names.length);
}

function exactShares(member: Member, names: readonly string[]): number[] {
  const shares = responsesOf(member)
    .patterns(names)
    .map(({ value }) => Math.max(0, value));
  const total = Math.max(1, sum(shares));
  return shares.map((share) => share / total);
}

function frequenciesOf({
  isCommon,
  members,
  names,
  resolution,
}: PatternList): Pick<RegionFit, 'patterns' | 'frequencies'> {
  const sharesOf = resolution === 'patterns' ? denoisedShares : exactShares;
  const fitted = members.flatMap((member) => {
    const shares = member.resolution === 'sites' ? [] : sharesOf(member, names);
    const rest = 1 - sum(shares);
    return shares.length > 0 ? [[member.sample, [...shares, rest < ROUNDING ? 0 : rest]] as [number, number[]]] : [];
  });
  const hasOther = resolution === 'diffuse' || fitted.some(([, shares]) => shares[names.length] > 0);
  const patterns = names.map((name) => respelt(name, isCommon));
  return { patterns: hasOther ? [...patterns, OTHER] : patterns, frequencies: new Map(fitted) };
}

/** `estimates` are those of the samples that have one. A comparison sees its own samples alone. */
export function fitRegion(region: string, estimates: readonly Member[], asked: readonly Asked[]): RegionFit {
  const list = patternListOf(estimates);
  return {
    region,
    resolution: list.resolution,
    unsharedSites: list.isCommon.filter((isCommon) => !isCommon).length,
    unlistedPatterns: list.unlisted,
    ...frequenciesOf(list),
    differences: asked.map(({ question, bounds }) => {
      const compared = estimates.filter(({ sample }) => question.subjects.has(sample));
      const own = compared.length === estimates.length ? list : patternListOf(compared);
      return differencesIn(region, own, measure(own), question, bounds);
    }),
  };
}
