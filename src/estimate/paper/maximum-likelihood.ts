import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import { addSteepCompletions } from './candidates/completion-search.js';
import { ExhaustiveSearch } from './candidates/exhaustive-search.js';
import type { Candidates } from './candidates/initial-candidates.js';
import type { ErrorModel } from '../error-model.js';
import { matrixBuilder } from './matrix/matrix-builder.js';
import { neverCalled, type Observations } from '../observations.js';
import { PatternSet, type WeightedPattern } from '../pattern-set.js';
import { maximise, type Fit } from '../solver/maximise.js';
import type { Mode } from '../types.js';

/** `certified` defines convergence. The solver and the truncation of A each aim well inside it. */
const STRICT = { certified: 1e-8, solver: 1e-10, truncation: 5e-10 };
const RELAXED = { certified: 1e-4, solver: 1e-6, truncation: 2e-5 };
const MOST_STRICT_CANDIDATES = 5000;

/** Limits on the search for further candidates, in rounds and in multiplications. */
const SEARCH_LIMITS = { fast: { rounds: 10, work: 1e9 }, slow: { rounds: 200, work: 1e11 } };

export interface CertifiedFit extends Fit {
  converged: boolean;
}

/** Fits the candidates, and again whenever the mode's search adds more to them. */
export function fitMaximumLikelihood(
  observations: Observations,
  model: ErrorModel,
  candidates: Candidates,
  mode: Mode,
): CertifiedFit {
  const { patterns, openRows } = candidates;
  const aim = Math.min(patterns.size, observations.rows) <= MOST_STRICT_CANDIDATES ? STRICT : RELAXED;
  const buildMatrix = matrixBuilder(observations, model, patterns, aim.truncation);
  const solveFrom = (start: ArrayLike<number>): Fit => {
    const frequencies = new Float64Array(patterns.size);
    frequencies.set(start);
    return maximise(buildMatrix(), observations.shares, frequencies, aim.solver);
  };
  const exhaustive = mode === 'slow' ? new ExhaustiveSearch(observations, model) : undefined;
  const addCandidates = (fit: Fit): boolean =>
    exhaustive
      ? exhaustive.addSteepest(patterns, fit.weights, aim.solver)
      : openRows.length > 0 && addSteepCompletions(observations, model, candidates, fit);

  const limits = SEARCH_LIMITS[mode];
  let fit = solveFrom(candidates.start);
  for (let round = 0, work = fit.work; round < limits.rounds && work < limits.work && addCandidates(fit); round++) {
    fit = solveFrom(fit.frequencies);
    work += fit.work;
  }
  const gap = exhaustive ? exhaustive.gap(fit.weights) : fit.gap;
  const candidateCount = exhaustive ? 2 ** observations.sites : patterns.size;
  return { ...fit, gap, converged: gap <= (candidateCount <= MOST_STRICT_CANDIDATES ? STRICT : RELAXED).certified };
}

/** The site levels of a distribution; NaN at a site that no fragment calls. */
export function marginalsOf(
  observations: Observations,
  { bits, words }: PatternSet,
  frequencies: Float64Array,
): number[] {
  const sums = floats(observations.sites);
  for (let column = 0; column < frequencies.length; column++) {
    for (let site = 0; frequencies[column] > 0 && site < sums.length; site++)
      sums[site] += frequencies[column] * bitAt(bits, column * words, site);
  }
  const uncalled = neverCalled(observations);
  return Array.from(sums, (level, site) => (bitAt(uncalled, 0, site) === 1 ? NaN : Math.min(level, 1)));
}

/** The patterns that may be true, commonest first. Where most fragments are partial, a fit can leave one of those nothing. */
export function contendersOf(
  { fragments }: Observations,
  { assembler, patterns, templates }: Candidates,
  frequencies: ArrayLike<number>,
): WeightedPattern[] {
  const positive = Array.from(frequencies, (frequency, column) =>
    frequency > 0 ? { pattern: patterns.at(column), frequency } : [],
  ).flat();
  return (assembler ? templates : [])
    .map(({ pattern, weight }) => ({ pattern, frequency: weight / fragments }))
    .concat(positive.sort((a, b) => b.frequency - a.frequency));
}
