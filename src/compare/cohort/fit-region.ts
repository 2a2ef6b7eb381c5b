// One set of patterns for a region, and every sample's frequencies of them.
import { wordsFor } from '../../estimate/bits.js';
import { designEffectOf } from '../../estimate/library/library.js';
import { packObservations } from '../../estimate/observations.js';
import { resolveOptions } from '../../estimate/options.js';
import type { Resolution } from '../../estimate/types.js';
import { byPattern, countFragments, isComplete } from '../../pattern-counts.js';
import type { Measurement } from '../statistics/difference.js';
import { sum } from '../statistics/summaries.js';
import { batchesOf } from './batch.js';
import { commonSites, onCommonSites, respelt } from './common-sites.js';
import { levelsOf, shareOf } from './levels.js';
import { denoisedShares, estimatedShares, withUnevenRates } from './refit.js';
import { OTHER, type Member, type MemberFit, type RegionFit } from './types.js';

export const MOST_PATTERNS = 200;
/** A diffuse region lists this many of its commonest patterns too, supported or not. */
const DIFFUSE_PATTERNS = 20;
/** A region is diffuse in the cohort if it is in more than this share of the samples. */
const MOST_DIFFUSE = 0.2;
/** The share of a fit's start that is spread over all patterns, since one at 0 would be left out. */
const EVEN_START = 0.01;

function cohortResolution(members: readonly Member[]): Resolution {
  const phased = members.filter(({ resolution }) => resolution !== 'sites');
  const diffuse = phased.filter(({ resolution }) => resolution === 'diffuse');
  return phased.length === 0 ? 'sites' : diffuse.length > MOST_DIFFUSE * phased.length ? 'diffuse' : 'patterns';
}

/** Distinct patterns, by the sum of their frequencies. */
function ranked(rows: readonly { pattern: string; frequency: number }[]): string[] {
  const totals = new Map<string, number>();
  for (const { pattern, frequency } of rows) totals.set(pattern, (totals.get(pattern) ?? 0) + frequency);
  return Array.from(totals, ([pattern, total]) => ({ pattern, total }))
    .sort((a, b) => b.total - a.total || byPattern(a, b))
    .map(({ pattern }) => pattern);
}

function observedIn({ counts }: Member): { pattern: string; frequency: number }[] {
  const fragments = countFragments(counts);
  return counts.filter(isComplete).map(({ pattern, count }) => ({ pattern, frequency: count / fragments }));
}

function packed(pattern: string): Int32Array {
  const bits = new Int32Array(wordsFor(pattern.length));
  for (let site = 0; site < pattern.length; site++) bits[site >> 5] |= Number(pattern[site]) << (site & 31);
  return bits;
}

function withOther(shares: readonly Measurement[]): Measurement[] {
  const rest = 1 - sum(shares.map(({ value }) => value));
  return [...shares, shareOf(rest < 1e-9 ? 0 : rest, -sum(shares.map(({ slack }) => slack)))];
}

/** `estimates` are those of the samples that have one. The sheet plays no part, so the patterns favour no group. */
export function fitRegion(region: string, estimates: readonly Member[]): RegionFit {
  const isCommon = commonSites(estimates);
  const sites = isCommon.filter(Boolean).length;
  const layout = { region, sites, unsharedSites: isCommon.length - sites };
  const members = estimates.map((member) => onCommonSites(member, isCommon)).filter(({ counts }) => counts.length > 0);
  if (members.length === 0) return { ...layout, patterns: [], unlistedPatterns: 0, members: [] };

  const resolution = cohortResolution(members);
  const commonest = resolution === 'diffuse' ? ranked(members.flatMap(observedIn)).slice(0, DIFFUSE_PATTERNS) : [];
  const wanted = [...new Set([...commonest, ...ranked(members.flatMap(({ supported }) => supported))])];
  const names = wanted.slice(0, MOST_PATTERNS);
  const bits = names.map(packed);
  // A sample that the listed patterns do not describe is not forced onto them.
  const isDenoised = (member: Member): boolean =>
    resolution === 'patterns' &&
    member.resolution === 'patterns' &&
    member.supported.every(({ pattern }) => names.includes(pattern));
  const hasOther = members.some((member) => member.resolution !== 'sites' && !isDenoised(member));
  const batches = batchesOf(members);

  const inputs = members.map((member) => {
    const { settings } = resolveOptions(member.options, sites);
    return { observations: packObservations(member.counts), settings };
  });
  const denoised = withUnevenRates(
    members.map((member, at) => {
      if (!isDenoised(member)) return undefined;
      const starts = names.map(() => EVEN_START / names.length);
      for (const { pattern, frequency } of member.supported) starts[names.indexOf(pattern)] += frequency;
      const total = sum(starts);
      const patterns = bits.map((pattern, index) => ({ pattern, frequency: starts[index] / total }));
      return denoisedShares(inputs[at].observations, inputs[at].settings, member.learned, patterns);
    }),
  );

  const fits = members.map((member, at): MemberFit => {
    const { observations, settings } = inputs[at];
    const molecules = observations.fragments / designEffectOf(observations.fragments, settings);
    const shares =
      member.resolution === 'sites'
        ? undefined
        : (denoised[at] ?? estimatedShares(observations, settings, batches[at], bits));
    const donors = (denoised[at] ?? [])
      .map(({ value }, index) => ({ pattern: bits[index], frequency: value }))
      .filter(({ frequency }) => frequency > 0);
    const { epialleles, ...levels } = levelsOf(observations, settings, batches[at], molecules, donors);
    return {
      sample: member.sample,
      molecules,
      ...levels,
      frequencies: shares && hasOther ? withOther(shares) : shares,
      epialleles: resolution === 'patterns' ? undefined : epialleles,
    };
  });
  const patterns = [...names.map((name) => respelt(name, isCommon)), ...(hasOther ? [OTHER] : [])];
  return { ...layout, resolution, patterns, unlistedPatterns: wanted.length - names.length, members: fits };
}
