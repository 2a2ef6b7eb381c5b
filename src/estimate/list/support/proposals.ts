// Which patterns are worth testing. Nothing here decides that one is supported.
import { floats, integers, sequence } from '../../arrays.js';
import { bitAt } from '../../bits.js';
import { excessRatio } from '../deviance.js';
import type { Component, Mixture } from '../library/mixture.js';
import { rowsNear, type Observations } from '../../observations.js';
import { PatternSet, type WeightedPattern } from '../../pattern-set.js';
import { GainSearch } from './gain.js';

/** A rough gain may fall this far short, in molecules' units, up to this many pairs of a row and a contender. */
const LENIENCY = 5;
const MOST_LENIENT_PAIRS = 2e7;
/** A pattern that is read exactly this often is no misreading of another. */
const TRUSTED_COUNT = 20;

function flipped(pattern: Int32Array, site: number): Int32Array {
  const copy = pattern.slice();
  copy[site >> 5] ^= 1 << (site & 31);
  return copy;
}

export class Proposals {
  readonly gains: GainSearch;
  private readonly completeRows: PatternSet;
  private readonly partialRows: Int32Array;
  private readonly agreeing: Int32Array;
  private readonly ones: Float64Array;
  private readonly leniency: number;

  /** `contenders` come commonest first. */
  constructor(
    readonly observations: Observations,
    readonly contenders: readonly WeightedPattern[],
  ) {
    const { bits, completeRows, counts, rows, sites, words } = observations;
    this.gains = new GainSearch(counts);
    this.completeRows = new PatternSet(sites);
    for (let row = 0; row < completeRows; row++) this.completeRows.add(bits, row * words);
    this.partialRows = sequence(rows).subarray(completeRows);
    this.agreeing = integers(rows - completeRows + 1);
    this.ones = floats(this.agreeing.length).fill(1);
    this.leniency = contenders.length * rows <= MOST_LENIENT_PAIRS ? LENIENCY : 0;
  }

  /** A generous guess at a pattern's gain, from only the rows that agree with it; 0 if it has none. */
  roughGain(pattern: Int32Array, { fitted, library }: Mixture): number {
    const { agreeing, partialRows, observations } = this;
    let size = rowsNear(observations, partialRows, pattern, 0, agreeing);
    agreeing[size] = this.completeRows.find(pattern);
    if (agreeing[size] >= 0) size++;
    // Only the fragments read without error fall in these rows. Partial ones err less, so this errs towards passing.
    let faithful = 1;
    for (let site = 0; site < observations.sites; site++)
      faithful *= library.errors.match[2 * site + bitAt(pattern, 0, site)];
    const gain = this.gains.best(this.ones, fitted, observations.fragments * faithful, 1, agreeing.subarray(0, size));
    return gain > 0 ? gain + this.leniency * library.designEffect : 0;
  }

  /**
   * In a long region no fragment may be free of errors. This gives the pattern that best explains the fragments of a
   * component that is seldom read exactly, if that is another one.
   */
  consensusFor(component: Component, mixture: Mixture): Int32Array | undefined {
    if (!this.isSeldomExact(component, TRUSTED_COUNT * mixture.library.designEffect)) return undefined;
    const calls = mixture.callsOf(component);
    const costOfMisreading = (call: number): number =>
      calls[call] > 0 ? -calls[call] * Math.log(mixture.library.errors.mismatch[call]) : 0;
    let consensus: Int32Array | undefined;
    for (let site = 0; site < this.observations.sites; site++) {
      const own = 2 * site + bitAt(component.pattern, 0, site);
      if (costOfMisreading(own ^ 1) > costOfMisreading(own)) consensus = flipped(consensus ?? component.pattern, site);
    }
    return consensus;
  }

  /** Patterns that may hide among fragments that are mostly misread or partial, where those dissent at a site. */
  variantsIn(mixture: Mixture, leastGain: number): WeightedPattern[] {
    const variants: WeightedPattern[] = [];
    for (const component of mixture.components.filter((each) => this.isSeldomExact(each, Infinity))) {
      const calls = mixture.callsOf(component);
      for (let site = 0; site < this.observations.sites; site++) {
        const own = 2 * site + bitAt(component.pattern, 0, site);
        const [dissent, all] = [calls[own ^ 1], calls[own] + calls[own ^ 1]];
        const expected = all * (1 - mixture.library.errors.match[own]);
        if (excessRatio(dissent, expected, 0) <= leastGain) continue;
        variants.push({
          pattern: flipped(component.pattern, site),
          frequency: (component.frequency * (dissent - expected)) / all,
        });
      }
    }
    return variants.sort((a, b) => b.frequency - a.frequency);
  }

  private isSeldomExact({ pattern, frequency }: Component, enough: number): boolean {
    const { counts, fragments } = this.observations;
    const row = this.completeRows.find(pattern);
    return (row < 0 ? 0 : counts[row]) < Math.min(enough, (frequency * fragments) / 2);
  }
}
