// One set of patterns for a region, and every sample's frequencies of them.
import { byPattern, countFragments, isComplete } from '../../base/pattern-counts.js';
import { mean, sum } from '../../base/summaries.js';
import { packObservations, packPattern } from '../../estimate/observations.js';
import { designEffectOf, resolveOptions } from '../../estimate/options.js';
import type { WeightedPattern } from '../../estimate/pattern-set.js';
import type { Resolution } from '../../estimate/types.js';
import type { Measurement } from '../statistics/difference.js';
import { batchesOf } from './batch.js';
import { commonSites, onCommonSites, respelt } from './common-sites.js';
import { levelsOf, shareOf } from './levels.js';
import { denoisedShares, estimatedShares, withUnevenRates } from './refit.js';
import { OTHER, type ComparedSamples, type Member, type MemberFit, type RegionFit } from './types.js';

export const MOST_PATTERNS = 200;
/** A diffuse region lists this many of its commonest patterns too, supported or not. */
const COMMONEST = 20;
/** With more than this share of molecules beyond the commonest patterns, single patterns say little of the whole. */
const MOST_TAIL = 0.05;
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

/** The cohort's patterns, and then the member's own that are not among them, whose molecules would otherwise go to the nearest. */
function startOf({ denoised }: Member, names: readonly string[]): WeightedPattern[] {
  const weights = new Map(names.map((name) => [name, EVEN_START / names.length]));
  for (const { pattern, frequency } of denoised) weights.set(pattern, (weights.get(pattern) ?? 0) + frequency);
  const total = sum([...weights.values()]);
  return Array.from(weights, ([pattern, weight]) => ({ pattern: packPattern(pattern), frequency: weight / total }));
}

function withOther(shares: readonly Measurement[]): Measurement[] {
  const rest = 1 - sum(shares.map(({ value }) => value));
  return [...shares, shareOf(rest < 1e-9 ? 0 : rest, -sum(shares.map(({ slack }) => slack)))];
}

/** `estimates` are those of the samples that have one. The sheet plays no part, so the patterns favour no group. */
function fitMembers(region: string, estimates: readonly Member[]): RegionFit {
  const isCommon = commonSites(estimates);
  const sites = isCommon.filter(Boolean).length;
  const layout = { region, sites, unsharedSites: isCommon.length - sites };
  const members = estimates.map((member) => onCommonSites(member, isCommon)).filter(({ counts }) => counts.length > 0);
  if (members.length === 0) return { ...layout, patterns: [], unlistedPatterns: 0, members: [] };

  const resolution = cohortResolution(members);
  const commonest = resolution === 'diffuse' ? ranked(members.flatMap(observedIn)).slice(0, COMMONEST) : [];
  const supported = members.flatMap(({ denoised }) => denoised.filter((row) => row.supported));
  const wanted = [...new Set([...commonest, ...ranked(supported)])];
  const names = wanted.slice(0, MOST_PATTERNS);
  const batches = batchesOf(members);

  const inputs = members.map((member) => ({
    observations: packObservations(member.counts),
    settings: resolveOptions(member.options, sites).settings,
    // A diffuse sample is not forced onto a few patterns.
    start: resolution === 'patterns' && member.resolution === 'patterns' ? startOf(member, names) : undefined,
  }));
  const denoised = withUnevenRates(
    inputs.map(
      ({ observations, settings, start }, at) =>
        start && denoisedShares(observations, settings, members[at].learned, start),
    ),
    names.length,
  );
  const hasOther = members.some((member, at) => member.resolution !== 'sites' && denoised[at]?.length !== names.length);
  const tails = denoised.flatMap((shares) => (shares ? sum(shares.slice(COMMONEST).map(({ value }) => value)) : []));
  const isFew = resolution === 'patterns' && !(mean(tails) > MOST_TAIL);

  const fits = members.map((member, at): MemberFit => {
    const { observations, settings } = inputs[at];
    const molecules = observations.fragments / designEffectOf(observations.fragments, settings);
    const shares =
      member.resolution === 'sites'
        ? undefined
        : (denoised[at]?.slice(0, names.length) ??
          estimatedShares(observations, settings, batches[at], names.map(packPattern)));
    const { epialleles, ...levels } = levelsOf(observations, settings, batches[at], molecules);
    return {
      sample: member.sample,
      molecules,
      ...levels,
      frequencies: shares && hasOther ? withOther(shares) : shares,
      epialleles: isFew ? undefined : epialleles,
    };
  });
  const patterns = [...names.map((name) => respelt(name, isCommon)), ...(hasOther ? [OTHER] : [])];
  return { ...layout, resolution, patterns, unlistedPatterns: wanted.length - names.length, members: fits };
}

/** A sample takes no site from a comparison that it is not in. */
export function fitRegion(region: string, estimates: readonly Member[], compared?: ComparedSamples): RegionFit {
  const fit = fitMembers(region, estimates);
  if (fit.sites > 0 && fit.unsharedSites === 0) return fit;
  const refits = new Map<string, RegionFit>();
  for (const [group, samples] of compared ?? []) {
    const own = estimates.filter(({ sample }) => samples.has(sample));
    if (commonSites(own).filter(Boolean).length > fit.sites) refits.set(group, fitMembers(region, own));
  }
  return { ...fit, refits };
}
