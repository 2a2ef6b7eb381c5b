// Methylated molecules often lose more calls than others, so leaving out fragments with gaps would leave out them.
// A gap is filled with the calls of the likest fragments that have it. Those are then corrected like any others.
import { countFragments } from '../../base/pattern-counts.js';
import { evenShare } from '../../base/quantiles.js';
import { countBits } from '../../base/word-bits.js';
import { floats, integers } from '../arrays.js';
import { allSites, bitAt } from '../bits.js';
import {
  LONG_SHARE,
  addCalls,
  calledSites,
  callsIn,
  neverCalled,
  packObservations,
  type Observations,
} from '../observations.js';

/** A stretch of sites is known if this many fragments call it, or half of all do. */
export const LEAST_COVERAGE = 10;
/** The ways in which one row is filled, at most. */
const MOST_DRAWS = 16;
const MOST_PAIRS = 1e7;

/** How many rows each of so many `others` is compared with, at most. */
export const affordableRows = (others: number): number => Math.max(64, MOST_PAIRS / others);

export interface Completion {
  table: Observations;
  /** The factor by which reusing the donors' calls raises variances. */
  inflation: number;
}

interface Donor {
  row: number;
  count: number;
}

/** Too many donors are joined with those of like level, so that a rare class keeps some. */
function fewer(donors: Donor[], { patterns }: Observations, most: number): Donor[] {
  const step = Math.ceil(donors.length / most);
  if (step <= 1) return donors;
  const levels = patterns.map((pattern) => pattern.replace(/[0-]/g, '').length / pattern.replaceAll('-', '').length);
  donors.sort((a, b) => levels[a.row] - levels[b.row]);
  return Array.from({ length: Math.ceil(donors.length / step) }, (_, at) => {
    const alike = donors.slice(at * step, (at + 1) * step);
    return { row: Math.min(...alike.map(({ row }) => row)), count: countFragments(alike) };
  });
}

/**
 * The calls of `row` that differ from `states`, among those that `known` has; one within two sites of a gap counts twice.
 * The difference in level is added, since no two mixed molecules may be alike and they are still of one kind.
 */
function unlikeness(
  { bits, called, words }: Observations,
  row: number,
  states: Int32Array,
  known: Int32Array,
  offset: number,
): number {
  let [distance, level] = [0, 0];
  for (let word = 0; word < words; word++) {
    const own = called[row * words + word];
    const differing = (bits[row * words + word] ^ states[offset + word]) & own & known[offset + word];
    distance += countBits(differing) + countBits(differing & ((~own << 1) | (~own << 2) | (~own >>> 1) | (~own >>> 2)));
    level += 2 * countBits(differing & bits[row * words + word]) - countBits(differing);
  }
  return distance + Math.abs(level);
}

/** Fills the gaps of every row that has `leastCalls`, from the rows that have `donorCalls`. */
function filled(table: Observations, leastCalls: number, donorCalls: number): Completion {
  const { bits, called, counts, patterns, rows, sites, words } = table;
  const [every, none, absent] = [allSites(sites), new Int32Array(words), neverCalled(table)];
  const calls = patterns.map((_, row) => callsIn(table, row));
  const most = calledSites(table);
  const open = [...calls.keys()].filter((row) => calls[row] >= leastCalls && calls[row] < most);
  if (open.length === 0) return { table, inflation: 1 };
  const lenders = [...calls.keys()].flatMap((row) => (calls[row] >= donorCalls ? { row, count: counts[row] } : []));
  const donors = fewer(lenders, table, affordableRows(open.length));
  const [lent, borrowed] = [floats(2 * sites), floats(sites)];
  addCalls(
    lent,
    table,
    counts.map((count, row) => (calls[row] >= donorCalls ? count : 0)),
  );

  const result = Array.from({ length: rows }, (_, row) => ({ pattern: patterns[row], count: counts[row] }));
  const distances = integers(donors.length);
  for (const row of open) {
    donors.forEach((donor, at) => (distances[at] = unlikeness(table, row, bits, called, donor.row * words)));
    const [zeros, ones] = [none, every].map((states) => unlikeness(table, row, states, every, 0));
    /** `share` chooses among equally like donors. Where none is as like as the row's own state throughout, that stands in. */
    const donorFor = (site: number, share: number): string => {
      let [least, total] = [Math.min(zeros, ones) + 1, 0];
      const hasSite = (at: number): boolean =>
        distances[at] <= least && bitAt(called, donors[at].row * words, site) === 1;
      for (let at = 0; at < donors.length; at++) {
        if (hasSite(at)) [least, total] = [distances[at], donors[at].count + (distances[at] < least ? 0 : total)];
      }
      let rest = share * total;
      const chosen = donors.find(({ count }, at) => hasSite(at) && (rest -= count) < 0);
      return chosen ? patterns[chosen.row] : (ones < zeros ? '1' : '0').repeat(sites);
    };
    const draws = Math.min(counts[row], MOST_DRAWS);
    for (let draw = 0; draw < draws; draw++) {
      const count = Math.floor((counts[row] + draw) / draws);
      let donor = patterns[row];
      const pattern = donor.replace(/-/g, (gap, site: number) => {
        if (bitAt(absent, 0, site) === 1) return gap;
        if (donor[site] === gap) donor = donorFor(site, (draw + evenShare(row)) / draws);
        borrowed[site] += count;
        return donor[site];
      });
      result.push({ pattern, count });
    }
    result[row].count = 0;
  }
  const reuse = borrowed.reduce(
    (total, count, site) => total + (count && count / (lent[2 * site] + lent[2 * site + 1])),
    0,
  );
  return { table: packObservations(result), inflation: 1 + reuse / sites };
}

/**
 * `whole` has the gaps of all fragments filled. So has `mended` if most are long, and otherwise only theirs. There is no `whole` where the fragments are
 * too short to show a molecule. A site that no fragment calls stays uncalled.
 */
export function completionsOf(observations: Observations): { mended: Completion; whole?: Completion } {
  const { counts, fragments } = observations;
  const long = LONG_SHARE * calledSites(observations);
  const mended = filled(observations, long, long);
  const longFragments = counts.reduce(
    (total, count, row) => total + (callsIn(observations, row) >= long ? count : 0),
    0,
  );
  if (!(mended.inflation < Infinity) || longFragments < Math.min(LEAST_COVERAGE, fragments / 2))
    return { mended: mended.inflation < Infinity ? mended : { table: observations, inflation: 1 } };
  const whole = filled(mended.table, 0, long);
  whole.inflation += mended.inflation - 1;
  return { mended: 2 * longFragments > fragments ? whole : mended, whole };
}
