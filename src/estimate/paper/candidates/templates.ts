import { relativeLikelihood, type ErrorModel } from '../../error-model.js';
import { distanceTo, type Observations } from '../../observations.js';
import { PatternSet } from '../../pattern-set.js';
import type { Assembler } from './assembler.js';

/** A common complete pattern, from which partial rows borrow their missing sites. */
export interface Template {
  pattern: Int32Array;
  weight: number;
}

/** Of each kind: observed and assembled. */
export const MOST_TEMPLATES = 32;

/** Whether a row agrees with `pattern` at every site it calls. */
export function agrees({ bits, called, words }: Observations, row: number, pattern: Int32Array): boolean {
  for (let word = 0; word < words; word++) {
    if (((bits[row * words + word] ^ pattern[word]) & called[row * words + word]) !== 0) return false;
  }
  return true;
}

/** The row's own calls, with `pattern` at its other sites. */
export function graft({ bits, called, words }: Observations, row: number, pattern: Int32Array): Int32Array {
  const grafted = new Int32Array(words);
  for (let word = 0; word < words; word++)
    grafted[word] = bits[row * words + word] | (pattern[word] & ~called[row * words + word]);
  return grafted;
}

/** The commonest complete rows and, given an assembler, the completions of the commonest partial ones; heaviest first. */
export function chooseTemplates(observations: Observations, assembler?: Assembler): Template[] {
  const { bits, completeRows, counts, rows, sites, words } = observations;
  const observed = Array.from({ length: Math.min(completeRows, MOST_TEMPLATES) }, (_, row) => ({
    pattern: bits.slice(row * words, (row + 1) * words),
    weight: counts[row],
  }));
  if (!assembler) return observed;
  const assembled: Int32Array[] = [];
  for (let row = completeRows; row < rows && assembled.length < MOST_TEMPLATES; row++) {
    if (!assembled.some((pattern) => agrees(observations, row, pattern))) assembled.push(assembler.likeliest(row));
  }
  const distinct = new PatternSet(sites);
  for (const pattern of assembled.concat(observed.map(({ pattern }) => pattern))) distinct.add(pattern);
  return Array.from({ length: distinct.size }, (_, index) => {
    const pattern = distinct.at(index);
    return {
      pattern,
      weight: counts.reduce((sum, count, row) => sum + (agrees(observations, row, pattern) ? count : 0), 0),
    };
  }).sort((a, b) => b.weight - a.weight);
}

/** The number of the template most likely to have given a row, or the nearest if none can have. Heaviest come first. */
export function likeliestTemplate(
  observations: Observations,
  model: ErrorModel,
  row: number,
  templates: readonly Template[],
): number {
  let best = -1;
  let most = 0;
  for (let index = 0; index < templates.length && templates[index].weight > most; index++) {
    const { pattern, weight } = templates[index];
    const posterior = weight * relativeLikelihood(observations, model, row, pattern, 0, most / weight);
    if (!(posterior > most)) continue;
    best = index;
    most = posterior;
  }
  if (best >= 0) return best;
  const distances = templates.map(({ pattern }) => distanceTo(observations, row, pattern));
  return distances.indexOf(Math.min(...distances));
}
