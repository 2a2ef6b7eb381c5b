// A few true patterns, and the fragments that they give in a library.
import { floats } from '../../arrays.js';
import { relativeLikelihood } from '../../error-model.js';
import { SparseMatrix } from '../../solver/sparse-matrix.js';
import { addCalls, type Observations } from '../../observations.js';
import type { WeightedPattern } from '../../pattern-set.js';
import { maximise } from '../../solver/maximise.js';
import { addScaled, divide, dot, keepWhere, normalise } from '../../vectors.js';
import { chimericLikelihoods } from './chimeras.js';
import { LEAST_PART, strayLikelihoods, type Library } from './library.js';

export interface Component extends WeightedPattern {
  /** The relative likelihood of every row. With few patterns, a row may be far from all, so tiny entries matter. */
  readonly likelihoods: Float64Array;
}

/** Entries below this count as 0, which leaves room to divide by any φ. */
const LEAST_ENTRY = 1e-280;
/** So do those below this share of a row's likelihood as a stray, which is a part of its φ whatever the patterns. */
const LEAST_OF_STRAY = 1e-12;

function fillLikelihoods(out: Float64Array, { observations, library, stray }: Mixture, pattern: Int32Array): void {
  for (let row = 0; row < out.length; row++) {
    const floor = LEAST_ENTRY + LEAST_OF_STRAY * stray[row];
    const value = relativeLikelihood(observations, library.errors, row, pattern, 0, floor);
    if (value >= floor) out[row] = value;
  }
}

export const atFrequency = ({ pattern, likelihoods }: Component, frequency: number): Component => ({
  pattern,
  frequency,
  likelihoods,
});

/** `base` + `factor` × `addend`, in a new array. */
export const plus = (base: Float64Array, factor: number, addend: Float64Array): Float64Array =>
  addScaled(floats(base.length), base, factor, addend);

/** The fragments of each row that are the share `factor` × `likelihoods` / `fitted` of it, unless that is tiny. */
function shareOut(
  out: Float64Array,
  counts: Float64Array,
  factor: number,
  likelihoods: Float64Array,
  fitted: Float64Array,
): Float64Array {
  for (let row = 0; row < out.length; row++) {
    const part = factor * likelihoods[row];
    out[row] = part > 1e3 * LEAST_PART * fitted[row] ? counts[row] * (part / fitted[row]) : 0;
  }
  return out;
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
    /** A number for each row, for any method to work in. */
    private readonly spare: Float64Array,
  ) {}

  static of(observations: Observations, library: Library, patterns: readonly WeightedPattern[]): Mixture {
    const none = floats(observations.rows);
    const empty = new Mixture(
      observations,
      library,
      [],
      none,
      none,
      strayLikelihoods(observations, library),
      floats(observations.rows),
    );
    return empty.madeOf(patterns.map((pattern) => empty.componentOf(pattern)));
  }

  /** One that could be added. */
  componentOf({ pattern, frequency }: WeightedPattern): Component {
    const likelihoods = floats(this.observations.rows);
    fillLikelihoods(likelihoods, this, pattern);
    return { pattern, frequency, likelihoods };
  }

  /** Leaves out those at frequency 0. Chimeras are worked out anew, which is slow, unless they are `held`. */
  madeOf(all: readonly Component[], held?: Float64Array): Mixture {
    const { observations, library, stray } = this;
    const components = all.filter(({ frequency }) => frequency > 0);
    const direct = floats(observations.rows);
    components.forEach(({ frequency, likelihoods }) => addScaled(direct, direct, frequency, likelihoods));
    const chimeric = held ?? chimericLikelihoods(observations, library, components, direct);
    addScaled(direct, addScaled(direct, chimeric, library.intact, direct), 1, stray);
    return new Mixture(observations, library, components, direct, chimeric, stray, this.spare);
  }

  /** With one more component. The other frequencies and the chimeras stay as they are until the next fit. */
  adding(component: Component): Mixture {
    const { observations, library, components, fitted, chimeric, stray } = this;
    const added = plus(fitted, library.intact * component.frequency, component.likelihoods);
    return new Mixture(observations, library, [...components, component], added, chimeric, stray, this.spare);
  }

  /** After one step of EM. */
  steppedFrequencies(): Float64Array {
    const { components, fitted, observations } = this;
    const shares = keepWhere(this.spare, observations.shares, fitted);
    const weights = divide(shares, shares, fitted);
    const frequencies = floats(components.length);
    components.forEach(
      ({ frequency, likelihoods }, index) => (frequencies[index] = frequency * dot(likelihoods, weights)),
    );
    return normalise(frequencies);
  }

  at(frequencies: Float64Array, held?: Float64Array): Mixture {
    return this.madeOf(
      this.components.map((component, index) => atFrequency(component, frequencies[index])),
      held,
    );
  }

  /** At the maximum-likelihood frequencies, with the chimeras held, from the rows that it can explain at all. */
  refitted(tolerance: number): Mixture {
    const { components, fitted, observations } = this;
    const shares = normalise(keepWhere(floats(fitted.length), observations.counts, fitted));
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
    const matrix = new SparseMatrix(fitted.length, Math.min(components.length, 16) * fitted.length);
    const background = plus(chimeric, 1, stray);
    components.forEach(({ frequency, likelihoods }) =>
      matrix.addQuotients(
        addScaled(this.spare, background, library.intact, likelihoods),
        fitted,
        leastPart / frequency,
      ),
    );
    return matrix;
  }

  /** At 2 × site + state, the calls of the fragments that come from `component`, each by the chance that it does. */
  callsOf({ frequency, likelihoods }: Component): Float64Array {
    const { fitted, library, observations, spare } = this;
    const calls = floats(2 * observations.sites);
    addCalls(
      calls,
      observations,
      shareOut(spare, observations.counts, library.intact * frequency, likelihoods, fitted),
    );
    return calls;
  }
}
