// Whether the fragments show a whole pattern: every site of it, and that its parts lie on one molecule.
import { lowestBit } from '../../../base/word-bits.js';
import { floats, integers } from '../../arrays.js';
import { bitAt, hammingDistance } from '../../bits.js';
import type { Component, Mixture } from '../library/mixture.js';
import type { Observations } from '../../observations.js';
import { nearestTo } from './support-test.js';

/** The share of the fragments at a run of sites that must reach across it, if they are to speak against a pattern. */
const LEAST_ACROSS = 0.05;
/** The share of its due that a pattern must have among them. */
const LEAST_SHOWING = 0.25;

/** Whether `rows`, joined where they share a site of `wanted`, form one chain over all of those sites. */
function chains(
  { called, words }: Observations,
  rows: readonly number[],
  wanted: Int32Array,
  reached: Int32Array,
): boolean {
  for (let isGrowing = true, isEmpty = true; isGrowing;) {
    isGrowing = false;
    for (let index = 0; index < rows.length; index++) {
      const offset = rows[index] * words;
      let shared = 0;
      let added = 0;
      for (let word = 0; word < words; word++) {
        shared |= called[offset + word] & reached[word];
        added |= called[offset + word] & wanted[word] & ~reached[word];
      }
      if (added === 0 || (shared === 0 && !isEmpty)) continue;
      for (let word = 0; word < words; word++) reached[word] |= called[offset + word] & wanted[word];
      isGrowing = true;
      isEmpty = false;
    }
  }
  return rows.length > 0 && hammingDistance(reached, wanted) === 0;
}

/** The fragments in `rows` that hold the sites of `wanted` together at the weakest point between them. */
function weakestLink(observations: Observations, rows: readonly number[], wanted: Int32Array): number {
  if (!chains(observations, rows, wanted, integers(observations.words))) return 0;
  return leastSpanning(observations, rows, wanted, floats(observations.sites));
}

function leastSpanning(
  { called, counts, sites, words }: Observations,
  rows: readonly number[],
  wanted: Int32Array,
  changes: Float64Array,
): number {
  let start = sites;
  let end = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    let first = sites;
    let last = -1;
    for (let word = 0; word < words; word++) {
      const own = called[row * words + word] & wanted[word];
      if (own === 0) continue;
      first = Math.min(first, 32 * word + lowestBit(own));
      last = 32 * word + 31 - Math.clz32(own);
    }
    if (last < 0) continue;
    changes[first] += counts[row];
    changes[last] -= counts[row];
    start = Math.min(start, first);
    end = Math.max(end, last);
  }
  let weakest = Infinity;
  for (let site = start, spanning = 0; site < end; site++) weakest = Math.min(weakest, (spanning += changes[site]));
  return weakest;
}

/** Keeps for each row the highest of the likelihoods so far, and the `index` of its component; −1 in a tie. */
function keepBest(best: Int32Array, highest: Float64Array, likelihoods: Float64Array, index: number): void {
  for (let row = 0; row < best.length; row++) {
    if (likelihoods[row] < highest[row]) continue;
    best[row] = likelihoods[row] > highest[row] ? index : -1;
    highest[row] = likelihoods[row];
  }
}

/** For each component, the rows that most probably came from it, or that it fits better than any other does. */
function ownRows({ components, fitted }: Mixture): number[][] {
  const best = integers(fitted.length);
  const highest = floats(fitted.length);
  components.forEach(({ likelihoods }, index) => keepBest(best, highest, likelihoods, index));
  return components.map(({ frequency, likelihoods }, index) => {
    const own: number[] = [];
    for (let row = 0; row < fitted.length; row++)
      if (index === best[row] || frequency * likelihoods[row] > fitted[row] / 2) own.push(row);
    return own;
  });
}

/** The fewest calls that a component has for its state at any site; 0 if they do not outnumber those against. */
function weakestSite(component: Component, mixture: Mixture): number {
  const calls = mixture.callsOf(component);
  let weakest = Infinity;
  for (let site = 0; site < mixture.observations.sites; site++) {
    const own = 2 * site + bitAt(component.pattern, 0, site);
    weakest = Math.min(weakest, calls[own] - calls[own ^ 1] > 0.5 ? calls[own] : 0);
  }
  return weakest;
}

/**
 * Whether one of its runs of like sites is only pieced together: fragments show each of the run's edges, but of the many
 * that reach across it, far too few show both.
 */
function isPieced(
  { pattern, frequency }: Component,
  { bits, called, counts, rows, sites, words }: Observations,
): boolean {
  const edges: number[] = [];
  for (let site = 1; site < sites; site++)
    if (bitAt(pattern, 0, site) !== bitAt(pattern, 0, site - 1)) edges.push(site);
  return edges.slice(1).some((end, run) => {
    const start = edges[run];
    const flanks = [start - 1, start, end - 1, end];
    let [reaching, across, showing] = [0, 0, 0];
    for (let row = 0, at = 0; row < rows; row++, at += words) {
      if ((bitAt(called, at, start) | bitAt(called, at, end - 1)) === 0) continue;
      reaching += counts[row];
      if (!flanks.every((site) => bitAt(called, at, site))) continue;
      across += counts[row];
      if (flanks.every((site) => bitAt(bits, at, site) === bitAt(pattern, 0, site))) showing += counts[row];
    }
    return across >= LEAST_ACROSS * reaching && showing < LEAST_SHOWING * frequency * across;
  });
}

/**
 * For each component, the fragments that vouch for it where it is least sure: at one site, or across the sites where the
 * patterns differ, or across those that set it apart from its nearest commoner neighbour. With none, its parts could
 * belong to different molecules at no cost in likelihood. Where `oneSuffices`, a complete fragment always vouches.
 */
export function vouchingFragments(mixture: Mixture, oneSuffices: boolean): number[] {
  const { components, observations } = mixture;
  if (observations.rows === observations.completeRows)
    return components.map((component) => (oneSuffices ? Infinity : weakestSite(component, mixture)));
  const differences = (a: Int32Array, b: Int32Array): Int32Array => a.map((states, word) => states ^ b[word]);
  const variable = new Int32Array(observations.words);
  for (const { pattern } of components)
    differences(pattern, components[0].pattern).forEach((sites, word) => (variable[word] |= sites));
  const own = ownRows(mixture);
  return components.map((component, index) => {
    if (isPieced(component, observations)) return 0;
    const { nearest } = nearestTo(
      component.pattern,
      components.filter(({ frequency }) => frequency > component.frequency),
    );
    const spans = nearest ? [variable, differences(component.pattern, nearest.pattern)] : [variable];
    const links = components.length > 1 ? spans.map((sites) => weakestLink(observations, own[index], sites)) : [];
    const isSeenWhole = oneSuffices && own[index].some((row) => row < observations.completeRows);
    return Math.max(Number(isSeenWhole), Math.min(weakestSite(component, mixture), ...links));
  });
}
