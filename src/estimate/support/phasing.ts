// Whether the fragments show a whole pattern: every site of it, and that its parts lie on one molecule.
import { floats } from '../arrays.js';
import { bitAt, hammingDistance, lowestBit } from '../bits.js';
import type { Component, Mixture } from '../library/mixture.js';
import type { Observations } from '../observations.js';
import { nearestTo } from './support-test.js';

/** Whether `rows`, joined where they share a site of `wanted`, form one chain over all of those sites. */
function chains({ called, words }: Observations, rows: readonly number[], wanted: Int32Array): boolean {
  let groups: Int32Array[] = [];
  for (const row of rows) {
    const joined = wanted.map((sites, word) => sites & called[row * words + word]);
    const touching = groups.filter((group) => group.some((sites, word) => (sites & joined[word]) !== 0));
    for (const group of touching) for (let word = 0; word < words; word++) joined[word] |= group[word];
    if (hammingDistance(joined, wanted) === 0) return true;
    if (joined.some((sites) => sites !== 0)) groups = [...groups.filter((group) => !touching.includes(group)), joined];
  }
  return false;
}

/** The fragments in `rows` that hold the sites of `wanted` together at the weakest point between them. */
function weakestLink(observations: Observations, rows: readonly number[], wanted: Int32Array): number {
  const { called, counts, sites, words } = observations;
  if (!chains(observations, rows, wanted)) return 0;
  const changes = floats(sites);
  let [start, end] = [sites, 0];
  for (const row of rows) {
    let [first, last] = [sites, -1];
    for (let word = 0; word < words; word++) {
      const own = called[row * words + word] & wanted[word];
      if (own !== 0) [first, last] = [Math.min(first, 32 * word + lowestBit(own)), 32 * word + 31 - Math.clz32(own)];
    }
    if (last < 0) continue;
    changes[first] += counts[row];
    changes[last] -= counts[row];
    [start, end] = [Math.min(start, first), Math.max(end, last)];
  }
  let weakest = Infinity;
  for (let site = start, spanning = 0; site < end; site++) weakest = Math.min(weakest, (spanning += changes[site]));
  return weakest;
}

/** For each component, the rows that most probably came from it, or that it fits better than any other does. */
function ownRows({ components, fitted, observations }: Mixture): number[][] {
  const own = components.map((): number[] => []);
  for (let row = 0; row < observations.rows; row++) {
    let [best, highest] = [-1, 0];
    for (let index = 0; index < components.length; index++) {
      const likelihood = components[index].likelihoods[row];
      if (likelihood >= highest) [best, highest] = [likelihood > highest ? index : -1, likelihood];
    }
    components.forEach(({ frequency, likelihoods }, index) => {
      if (index === best || frequency * likelihoods[row] > fitted[row] / 2) own[index].push(row);
    });
  }
  return own;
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
