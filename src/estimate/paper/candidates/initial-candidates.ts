import { lowestBit } from '../../../base/word-bits.js';
import { allSites } from '../../bits.js';
import type { ErrorModel } from '../../error-model.js';
import { callsIn, type Observations } from '../../observations.js';
import { PatternSet } from '../../pattern-set.js';
import { Assembler } from './assembler.js';
import { chooseTemplates, graft, likeliestTemplate, type Template } from './templates.js';

export interface Candidates {
  /** The complete rows come first, so that their numbers are their rows. */
  patterns: PatternSet;
  /** Starting frequencies, under which every row has a candidate that agrees with it. */
  start: ArrayLike<number>;
  /** The partial rows with too many completions to list. */
  openRows: number[];
  /** Present when most fragments are partial. */
  assembler?: Assembler;
  templates: Template[];
}

const MOST_LISTED_SITES = 8;
/** Beyond this many pairs of a row and an open row's completion, open rows share completions. */
const MOST_PAIRS = 1e6;
/** How many of the latest shared completions a row tries to join. */
const MOST_TRIES = 256;

/** The observed complete patterns, a likely completion of each partial one, and all completions where they are few. */
export function initialCandidates(observations: Observations, model: ErrorModel): Candidates {
  const { bits, completeFragments, completeRows, fragments, rows, shares, sites, words } = observations;
  const patterns = new PatternSet(sites);
  const start: number[] = [];
  const give = (column: number, share: number): void => void (start[column] = (start[column] ?? 0) + share);
  for (let row = 0; row < completeRows; row++) give(patterns.add(bits, row * words), shares[row]);
  if (rows === completeRows) return { patterns, start, openRows: [], templates: [] };

  const assembler = 2 * completeFragments < fragments ? new Assembler(observations, model) : undefined;
  const templates = chooseTemplates(observations, assembler);
  for (const { pattern } of templates) give(patterns.add(pattern), 0);
  const complete = (row: number): void => {
    const { pattern } = templates[likeliestTemplate(observations, model, row, templates)];
    give(patterns.add(graft(observations, row, pattern)), shares[row]);
  };
  const { listedRows, openRows } = splitPartialRows(observations);
  for (const row of listedRows) {
    complete(row);
    forEachCompletion(observations, row, (pattern) => give(patterns.add(pattern), 0));
  }
  if (!assembler || openRows.length * rows <= MOST_PAIRS) openRows.forEach(complete);
  else {
    for (const { pattern, share } of shareCompletions(observations, model, openRows, templates)) {
      give(patterns.add(pattern), share);
    }
  }
  return { patterns, start, openRows, assembler, templates };
}

/** Rows with the fewest uncalled sites are listed first, within a budget that grows with the table. */
function splitPartialRows(observations: Observations): { listedRows: number[]; openRows: number[] } {
  const { completeRows, rows, sites } = observations;
  const byUncalled = Array.from({ length: MOST_LISTED_SITES + 2 }, (): number[] => []);
  for (let row = completeRows; row < rows; row++) {
    byUncalled[Math.min(sites - callsIn(observations, row), MOST_LISTED_SITES + 1)].push(row);
  }
  let budget = 512 + Math.min(8 * rows, 8192) + 2 * byUncalled[1].length;
  let uncalled = 1;
  for (; uncalled <= MOST_LISTED_SITES; uncalled++) {
    budget -= byUncalled[uncalled].length * 2 ** uncalled;
    // A short region has few patterns, however many rows lead to them.
    if (budget < 0 && sites > MOST_LISTED_SITES) break;
  }
  return { listedRows: byUncalled.slice(0, uncalled).flat(), openRows: byUncalled.slice(uncalled).flat() };
}

/** Visits the completions in Gray-code order, in one array that changes between visits. */
function forEachCompletion(observations: Observations, row: number, visit: (pattern: Int32Array) => void): void {
  const { bits, called, sites, words } = observations;
  const uncalled: number[] = [];
  allSites(sites).forEach((mask, word) => {
    for (let rest = mask & ~called[row * words + word]; rest !== 0; rest &= rest - 1)
      uncalled.push(32 * word + lowestBit(rest));
  });
  const pattern = bits.slice(row * words, (row + 1) * words);
  visit(pattern);
  for (let step = 1; step < 1 << uncalled.length; step++) {
    const site = uncalled[lowestBit(step)];
    pattern[site >> 5] ^= 1 << (site & 31);
    visit(pattern);
  }
}

interface SharedCompletion {
  pattern: Int32Array;
  /** The sites that its rows call. */
  fixed: Int32Array;
  share: number;
}

/** Packs rows that have the same template and do not conflict into one completion. */
function shareCompletions(
  observations: Observations,
  model: ErrorModel,
  openRows: readonly number[],
  templates: readonly Template[],
): SharedCompletion[] {
  const { bits, called, shares, words } = observations;
  // The first of each group is the template itself, which no row may change.
  const groups = templates.map(({ pattern }) => [{ pattern, fixed: pattern.map(() => -1), share: 0 }]);
  for (const row of openRows) {
    const group: SharedCompletion[] = groups[likeliestTemplate(observations, model, row, templates)];
    const fits = ({ pattern, fixed }: SharedCompletion): boolean =>
      pattern.every(
        (states, word) => ((bits[row * words + word] ^ states) & called[row * words + word] & fixed[word]) === 0,
      );
    let home = fits(group[0]) ? group[0] : group.slice(-MOST_TRIES).find(fits);
    if (!home) group.push((home = { pattern: group[0].pattern, fixed: new Int32Array(words), share: 0 }));
    home.pattern = graft(observations, row, home.pattern);
    for (let word = 0; word < words; word++) home.fixed[word] |= called[row * words + word];
    home.share += shares[row];
  }
  return groups.flat();
}
