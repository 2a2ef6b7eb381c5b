import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import type { ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import { SiteSymbol, type RowVisitor } from './completed-rows.js';

/** A fragment with fewer calls is neither concordant nor discordant. */
const FEWEST_CALLS = 4;
/** A product of indicators this small stays negligible however it continues. */
const NEGLIGIBLE = 1e-12;

export interface Stretches {
  /** The greatest length at which there are enough stretches of neighbouring called sites. */
  longest: number;
  /** The most sites that one fragment calls. */
  mostCalls: number;
}

export function countStretches({ called, counts, rows, sites, words }: Observations, leastCoverage: number): Stretches {
  const stretches = floats(sites + 1);
  let mostCalls = 0;
  for (let row = 0; row < rows; row++) {
    let calls = 0;
    for (let site = 0, run = 0; site < sites; site++) {
      calls += bitAt(called, row * words, site);
      run = bitAt(called, row * words, site) * (run + 1);
      stretches[run] += counts[row];
    }
    mostCalls = Math.max(mostCalls, calls);
  }
  // A site that ends a run of r calls ends one stretch of each length up to r.
  for (let length = sites - 1; length >= 1; length--) stretches[length] += stretches[length + 1];
  return { longest: stretches.findLastIndex((count) => count >= leastCoverage), mostCalls };
}

/**
 * The share of fragments whose called sites are not all in one state. The unbiased estimate lets a lucky lack of errors
 * cancel fragments that are plainly discordant. So fragments are also classed by their majority state and by whether one
 * site dissents or more, and what each class holds beyond errors is a floor.
 */
export function discordance(
  { bits, called, counts, rows, sites, words }: Observations,
  { match }: ErrorModel,
  indicators: Float64Array,
): number {
  let eligible = 0;
  let discordant = 0;
  const excess = new Float64Array(4);
  for (let row = 0; row < rows; row++) {
    let calls = 0;
    let methylated = 0;
    let allMethylated = 1;
    let allUnmethylated = 1;
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) continue;
      const state = bitAt(bits, row * words, site);
      calls++;
      methylated += state;
      allMethylated *= indicators[2 * site + state];
      allUnmethylated *= 1 - indicators[2 * site + state];
    }
    if (calls < FEWEST_CALLS) continue;
    const majority = 2 * methylated > calls ? 1 : 0;
    let noError = 1;
    let oneError = 0;
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) continue;
      oneError = oneError * match[2 * site + majority] + noError * (1 - match[2 * site + majority]);
      noError *= match[2 * site + majority];
    }
    const dissenting = Math.min(methylated, calls - methylated);
    eligible += counts[row];
    discordant += counts[row] * (1 - allMethylated - allUnmethylated);
    excess[2 * majority] += counts[row] * (Number(dissenting === 1) - oneError);
    excess[2 * majority + 1] += counts[row] * (Number(dissenting > 1) - (1 - noError - oneError));
  }
  return (
    Math.max(
      discordant,
      excess.reduce((sum, fragments) => sum + Math.max(0, fragments), 0),
    ) / eligible
  );
}

/** Counts stretches of neighbouring sites, and those that are fully methylated, by length. */
export class StretchTally {
  private readonly runEnds: Float64Array;
  private readonly methylated: Float64Array;
  private readonly factors: Float64Array;

  constructor(private readonly indicators: Float64Array) {
    const sites = indicators.length / 2;
    [this.runEnds, this.methylated, this.factors] = [floats(sites + 1), floats(sites + 1), floats(sites)];
  }

  readonly add: RowVisitor = (symbols, count) => {
    const { factors, indicators, methylated, runEnds } = this;
    for (let site = 0, run = 0; site < symbols.length; site++) {
      const symbol = symbols[site];
      const state = symbol & 1;
      factors[site] =
        symbol >= SiteSymbol.Filled ? state : symbol === SiteSymbol.Unknown ? 0 : indicators[2 * site + state];
      run = symbol === SiteSymbol.Unknown ? 0 : run + 1;
      runEnds[run] += count;
    }
    for (let first = 0; first < symbols.length; first++) {
      for (let site = first, product = 1; site < symbols.length && Math.abs(product) > NEGLIGIBLE; site++) {
        product *= factors[site];
        methylated[site - first + 1] += count * product;
      }
    }
  };

  /** The share of stretches that are fully methylated, averaged over lengths up to `longest` with the length as the weight. */
  haplotypeLoad(longest: number): number {
    let [load, stretches] = [0, 0];
    for (let length = this.factors.length; length >= 1; length--) {
      stretches += this.runEnds[length];
      if (length <= longest) load += (length * this.methylated[length]) / stretches;
    }
    // Long stretches are never more often methylated than single sites, but rates that are set too high would say so.
    return Math.min(load / ((longest * (longest + 1)) / 2), this.methylated[1] / stretches);
  }
}
