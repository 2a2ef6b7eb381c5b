import { relativeLikelihood, type ErrorModel } from '../../error-model.js';
import type { Observations } from '../../observations.js';
import { PatternSet } from '../../pattern-set.js';
import type { Fit } from '../../solver/maximise.js';
import type { Candidates } from './initial-candidates.js';
import { graft, likeliestTemplate, MOST_TEMPLATES } from './templates.js';

/** Rows visited in one search, roughly. */
const SEARCH_WORK = 1e7;
const MOST_SEEDS = 100;
/** A completion with less slope than this could add next to nothing to the likelihood. */
const LEAST_SLOPE = 1e-6;

/**
 * Adds completions of open rows whose gradient exceeds 1, and returns whether it found any. Finding the steepest of
 * all completions is a hard combinatorial problem, so this tries likely ones, for the rows that are explained worst.
 */
export function addSteepCompletions(
  observations: Observations,
  model: ErrorModel,
  { patterns, openRows, assembler }: Candidates,
  { frequencies, weights }: Fit,
): boolean {
  const { rows, sites } = observations;
  const templates = Array.from(frequencies.keys())
    .filter((column) => frequencies[column] > 0)
    .sort((a, b) => frequencies[b] - frequencies[a])
    .slice(0, MOST_TEMPLATES)
    .map((column) => ({ pattern: patterns.at(column), weight: frequencies[column] }));
  const seeds = openRows
    .toSorted((a, b) => weights[b] - weights[a])
    .slice(0, Math.min(MOST_SEEDS, Math.ceil(SEARCH_WORK / (rows + (assembler?.cost ?? 0)))));
  const proposals = new PatternSet(sites);
  for (const row of seeds) {
    proposals.add(graft(observations, row, templates[likeliestTemplate(observations, model, row, templates)].pattern));
    if (assembler) proposals.add(assembler.steepest(row, weights));
  }
  const known = patterns.size;
  for (let index = 0; index < proposals.size; index++) {
    const pattern = proposals.at(index);
    if (patterns.find(pattern) >= 0) continue;
    let gradient = 0;
    for (let row = 0; row < rows; row++) {
      gradient += weights[row] * relativeLikelihood(observations, model, row, pattern, 0, 1e-15);
    }
    if (gradient > 1 + LEAST_SLOPE) patterns.add(pattern);
  }
  return patterns.size > known;
}
