// A few true patterns, and the fragments that they give in a library.
import { floats, sum } from '../arrays.js';
import { lowestBit } from '../bits.js';
import { relativeLikelihood } from '../error-model.js';
import { SparseMatrix } from '../matrix/sparse-matrix.js';
import type { Observations } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';
import { maximise } from '../solver/maximise.js';
import { chimericLikelihoods } from './chimeras.js';
import { strayLikelihoods, type Library } from './library.js';

export interface Component extends WeightedPattern {
  /** The relative likelihood of every row. With few patterns, a row may be far from all, so tiny entries matter. */
  readonly likelihoods: Float64Array;
}

/** Entries below this count as 0, which leaves room to divide by any φ. */
const LEAST_ENTRY = 1e-280;
/** A part of a row's φ that changes no printed digit. */
const LEAST_PART = 1e-7;

export function componentOf(
  observations: Observations,
  { errors }: Library,
  { pattern, frequency }: WeightedPattern,
): Component {
  const likelihoods = floats(observations.rows);
  for (let row = 0; row < likelihoods.length; row++) {
    const value = relativeLikelihood(observations, errors, row, pattern, 0, LEAST_ENTRY);
    if (value >= LEAST_ENTRY) likelihoods[row] = value;
  }
  return { pattern, frequency, likelihoods };
}

/** `base` + `factor` × `addend`, in a new array. */
export function plus(base: Float64Array, factor: number, addend: Float64Array): Float64Array {
  const total = floats(base.length);
  for (let row = 0; row < base.length; row++) total[row] = base[row] + factor * addend[row];
  return total;
}

/** Never changed: each method that alters the patterns or their frequencies gives a new one. */
export class Mixture {
  private constructor(
    readonly observations: Observations,
    readonly library: Library,
    readonly components: readonly Component[],
    /** φ, in relative likelihoods, and the parts of it that are chimeras and strays. */
    readonly fitted: Float64Array,
    readonly chimeric: Float64Array,
    readonly stray: Float64Array,
  ) {}

  static of(observations: Observations, library: Library, patterns: readonly WeightedPattern[]): Mixture {
    const empty = new Mixture(observations, library, [], floats(0), floats(0), strayLikelihoods(observations, library));
    return empty.madeOf(patterns.map((pattern) => componentOf(observations, library, pattern)));
  }

  /** Leaves out those at frequency 0. Chimeras are worked out anew, which is slow, unless they are `held`. */
  madeOf(all: readonly Component[], held?: Float64Array): Mixture {
    const { observations, library, stray } = this;
    const components = all.filter(({ frequency }) => frequency > 0);
    const direct = floats(observations.rows);
    for (const { frequency, likelihoods } of components) {
      for (let row = 0; row < direct.length; row++) direct[row] += frequency * likelihoods[row];
    }
    const chimeric = held ?? chimericLikelihoods(observations, library, components, direct);
    for (let row = 0; row < direct.length; row++)
      direct[row] = library.intact * direct[row] + chimeric[row] + stray[row];
    return new Mixture(observations, library, components, direct, chimeric, stray);
  }

  /** With one more component. The other frequencies and the chimeras stay as they are until the next fit. */
  adding(component: Component): Mixture {
    const { observations, library, components, fitted, chimeric, stray } = this;
    const added = plus(fitted, library.intact * component.frequency, component.likelihoods);
    return new Mixture(observations, library, [...components, component], added, chimeric, stray);
  }

  /** After one step of EM. */
  steppedFrequencies(): Float64Array {
    const {
      fitted,
      observations: { shares },
    } = this;
    const weights = floats(fitted.length);
    for (let row = 0; row < fitted.length; row++) if (fitted[row] > 0) weights[row] = shares[row] / fitted[row];
    const frequencies = floats(this.components.length);
    this.components.forEach(({ frequency, likelihoods }, index) => {
      let gradient = 0;
      for (let row = 0; row < weights.length; row++) gradient += likelihoods[row] * weights[row];
      frequencies[index] = frequency * gradient;
    });
    const total = sum(frequencies);
    for (let index = 0; index < frequencies.length; index++) frequencies[index] /= total;
    return frequencies;
  }

  at(frequencies: Float64Array, held?: Float64Array): Mixture {
    return this.madeOf(
      this.components.map(({ pattern, likelihoods }, index) => ({
        pattern,
        likelihoods,
        frequency: frequencies[index],
      })),
      held,
    );
  }

  /** At the maximum-likelihood frequencies, with the chimeras held, from the rows that it can explain at all. */
  refitted(tolerance: number): Mixture {
    const { components, fitted, observations } = this;
    const shares = floats(fitted.length);
    for (let row = 0; row < fitted.length; row++) if (fitted[row] > 0) shares[row] = observations.counts[row];
    const explained = sum(shares);
    for (let row = 0; row < fitted.length; row++) shares[row] /= explained;
    const start = floats(components.length);
    components.forEach(({ frequency }, index) => (start[index] = frequency));
    return this.at(maximise(this.scaledMatrix(tolerance / 100), shares, start, tolerance).frequencies, this.chimeric);
  }

  /**
   * The matrix of φ as a linear function of the frequencies, which sum to 1, so that chimeras and strays are a part of every
   * column. Each row is divided by its φ, which keeps 1 / φ² finite for rows far from every pattern.
   */
  scaledMatrix(leastPart = LEAST_PART): SparseMatrix {
    const { chimeric, components, fitted, library, stray } = this;
    const matrix = new SparseMatrix(fitted.length, Math.min(components.length, 8) * fitted.length);
    for (const { frequency, likelihoods } of components) {
      for (let row = 0; row < fitted.length; row++) {
        const value = library.intact * likelihoods[row] + chimeric[row] + stray[row];
        if (value * frequency > leastPart * fitted[row]) matrix.push(row, value / fitted[row]);
      }
      matrix.endColumn(0);
    }
    return matrix;
  }

  /** At 2 × site + state, the calls of the fragments that come from `component`, each by the chance that it does. */
  callsOf({ frequency, likelihoods }: Component): Float64Array {
    const { fitted } = this;
    const { bits, called, counts, rows, sites, words } = this.observations;
    const calls = floats(2 * sites);
    for (let row = 0; row < rows; row++) {
      const part = this.library.intact * frequency * likelihoods[row];
      if (part <= 1e3 * LEAST_PART * fitted[row]) continue;
      const weight = counts[row] * (part / fitted[row]);
      for (let word = 0; word < words; word++) {
        for (let rest = called[row * words + word]; rest !== 0; rest &= rest - 1) {
          const bit = lowestBit(rest);
          calls[64 * word + 2 * bit + ((bits[row * words + word] >>> bit) & 1)] += weight;
        }
      }
    }
    return calls;
  }
}
