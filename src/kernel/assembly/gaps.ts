// An aligner picks one of the places where a gap fits equally well, and it sees only converted letters. This finds the
// positions whose base, or whose next base on the strand, depends on where a read's gap is put.
import { Plane, Strand } from '../layout/planes.js';
import { Stretch, stretches } from './read-planes.js';
import { base } from './record.js';
import * as reference from './reference-rows.js';

/** Polymerases and sequencers slip in a repeat that lets a gap move this far. Conversion makes many such runs. */
const SLIPPERY_BASES = 5;

/** The positions [start, end) are in doubt. */
export let start = 0;
export let end = 0;
/** One more position, or -1. Its own base is sure, but the next is one of an insertion that need not part a CpG. */
export let beside = -1;
/** Whether the gap lies in such a repeat, and so is no sign that a CpG is destroyed. */
export let isSlip = false;
/**
 * The position in doubt that borders on the sure ones, or -1. An insertion takes no base away, so a CpG there is
 * still read, at `sparedOffset` beside its partner, unless the insertion may be a variant that parts the two.
 */
export let spared = -1;
export let sparedOffset = 0;

export function convertibleCode(strand: i32): i32 {
  return reference.BASE_CODES[Plane.Convertible + strand];
}

export function convertedCode(strand: i32): i32 {
  return reference.BASE_CODES[Plane.Converted + strand];
}

function areAlike(code: i32, other: i32, strand: i32): boolean {
  if (popcnt(code) !== 1 || popcnt(other) !== 1) return false;
  return code === other || (code | other) === (convertibleCode(strand) | convertedCode(strand));
}

/** What a position gets if it belongs to the stretch with this shift. */
function codeAt(position: i32, shift: i32): i32 {
  return base(position - shift) || reference.code(position);
}

/** Describes the gap before the stretch at `at`. */
export function find(strand: i32, at: i32): void {
  const words = stretches.words;
  const before = at - Stretch.Count;
  const least = words[before + Stretch.Start];
  const from = words[before + Stretch.End];
  const to = words[at + Stretch.Start];
  const most = words[at + Stretch.End];
  const leftShift = words[before + Stretch.Shift];
  const rightShift = words[at + Stretch.Shift];
  const isTop = strand === Strand.Top;
  let low = from;
  let high = to;
  beside = spared = -1;

  if (to - rightShift === from - leftShift) {
    const deleted = to - from;
    while (low > least && areAlike(reference.code(low - 1), reference.code(low - 1 + deleted), strand)) low--;
    while (high < most && areAlike(reference.code(high), reference.code(high - deleted), strand)) high++;
  } else if (from === to) {
    while (low > least && areAlike(codeAt(low - 1, leftShift), codeAt(low - 1, rightShift), strand)) low--;
    while (high < most && areAlike(codeAt(high, leftShift), codeAt(high, rightShift), strand)) high++;
    if (low < high) {
      const edge = isTop ? high - 1 : low;
      const kept = convertibleCode(strand);
      start = low;
      end = high;
      isSlip = high - low >= SLIPPERY_BASES;
      beside = isTop ? low - 1 : high;
      if (isSlip || (codeAt(edge, leftShift) === kept && codeAt(edge, rightShift) === kept)) spared = edge;
      sparedOffset = edge - (isTop ? rightShift : leftShift);
      return;
    }
  }
  isSlip = high - low - (to - from) >= SLIPPERY_BASES;
  start = isTop ? low - 1 : low;
  end = isTop ? high : high + 1;
}
