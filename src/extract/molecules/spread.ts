// How unevenly positions convert: a region's own figure, drawn towards the sample's as far as it is thin.
import { sum } from '../../base/summaries.js';
import { called, kept, type Calls } from '../rates/calls.js';

/** The weight of the sample's figure in a region's, in well-measured positions. */
const SAMPLE_POSITIONS = 40;
/** Sampling noise, as a squared coefficient of variation, at which a position says a quarter of what it could. */
const TOLERABLE_NOISE = 0.5;
/** Fewer well-measured positions in the whole sample say nothing of the spread. */
const LEAST_POSITIONS = 5;
const MOST_SPREAD = 2;

/**
 * How retention differs between positions. With T templates, failures at the rate ε, and s the coefficient of variation
 * of ε between positions, `variance` estimates s²ε² + ε / T.
 */
export interface Variation {
  positions: number;
  /** Calls at a typical one. */
  depth: number;
  retention: number;
  /** The part of it that is not sequencing error. */
  epsilon: number;
  /** Of the positions' rates, less what the sampling of fragments explains. */
  variance: number;
}

export function variationOf(positions: readonly Calls[], errorsAt: (calls: Calls) => number): Variation {
  let [calls, squares, retained, errors, residuals] = [0, 0, 0, 0, 0];
  for (const position of positions) {
    calls += called(position);
    squares += called(position) ** 2;
    retained += kept(position);
    errors += errorsAt(position);
  }
  const count = positions.length;
  if (count < 2) return { positions: 0, depth: calls, retention: 0, epsilon: 0, variance: 0 };
  const [retention, epsilon] = [retained / calls, (retained - errors) / calls];
  for (const position of positions)
    residuals += (kept(position) - errorsAt(position) - epsilon * called(position)) ** 2;
  const variance = ((residuals * count) / (count - 1) - retained * (1 - retention)) / squares;
  return { positions: count, depth: squares / calls, retention, epsilon, variance };
}

/** The squared spread that the families leave unexplained, and the well-measured positions that it is worth. */
function ownSpread({ positions, depth, retention, epsilon, variance }: Variation, designEffect: number) {
  if (!(epsilon > 0)) return { value: 0, weight: 0 };
  const fromFamilies = (epsilon * (designEffect - 1)) / depth;
  const noise = (retention / depth + fromFamilies) / epsilon ** 2;
  const value = Math.min((variance - fromFamilies) / epsilon ** 2, MOST_SPREAD ** 2);
  return { value, weight: positions / (1 + noise / TOLERABLE_NOISE) ** 2 };
}

/** Gives a region's coefficient of variation of ε, given all regions of the sample. NaN where it is not known. */
export function spreadIn<Region extends Variation>(
  all: readonly Region[],
  designEffectIn: (region: Region) => number,
): (region: Region) => number {
  const spreads = all.map((region) => ownSpread(region, designEffectIn(region)));
  const positions = sum(spreads.map(({ weight }) => weight));
  const pooled =
    positions < LEAST_POSITIONS ? NaN : sum(spreads.map(({ value, weight }) => value * weight)) / positions;
  return (region) => {
    const { value, weight } = ownSpread(region, designEffectIn(region));
    return Math.sqrt(Math.max(0, (value * weight + pooled * SAMPLE_POSITIONS) / (weight + SAMPLE_POSITIONS)));
  };
}
