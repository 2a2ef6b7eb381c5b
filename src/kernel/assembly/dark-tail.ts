// Instruments with two colours read no signal as G, with a high quality. A cluster that goes dark so ends in a run of G.
import { Cigar } from '../layout/bam.js';
import { Plane } from '../layout/planes.js';
import * as read from './read-planes.js';
import * as record from './record.js';
import * as reference from './reference-rows.js';

const LEAST_BASES = 3;
/** A tail may have one other base in 8. */
const OTHER_BASE_COST = 7;
/** The search ends this far below its best score. */
const DROP = 2 * OTHER_BASE_COST;
const CODE_OF_N = 15;
const CODE_OF_C = 2;
const CODE_OF_G = 4;

/** The bases in the run of G that ends the record as it was sequenced; 0 if it is too short to be a tail. */
function runLength(reversed: i32): i32 {
  const dark = reversed ? CODE_OF_C : CODE_OF_G;
  let best = 0;
  let length = 0;
  for (let count = 1, score = 0; count <= record.length && score > best - DROP; count++) {
    const base = record.base(reversed ? count - 1 : record.length - count);
    score += base === dark ? 1 : base === CODE_OF_N ? 0 : -OTHER_BASE_COST;
    if (score <= best) continue;
    best = score;
    length = count;
  }
  return best < LEAST_BASES ? 0 : length;
}

/** The bases of the tail of a record whose planes are filled; 0 if it has none, or the reference has that run too. */
export function darkTail(reversed: i32): i32 {
  const length = runLength(reversed);
  if (length === 0) return 0;
  if ((record.operation(reversed ? 0 : record.cigarLength - 1) & 15) === Cigar.SoftClip) return length;
  const start = reversed ? record.start : record.end - length;
  const plane = Plane.Convertible + 1 - reversed;
  const last = min((start + length - 1) >> 5, reference.firstWord + reference.words - 1);
  for (let word = max(start >> 5, reference.firstWord); word <= last; word++) {
    const index = word - reference.firstWord;
    const unlike = read.row(index)[plane] & ~reference.row(index)[plane];
    if (unlike & read.rangeMask(word, start, start + length)) return length;
  }
  return 0;
}
