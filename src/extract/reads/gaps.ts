// An aligner picks one of the places where a gap fits equally well, and it sees only converted letters.
import type { RecordCursor } from '../../formats/alignments/record.js';
import { Strand } from '../settings.js';
import type { WordBuffer } from './compact-read.js';
import { Stretch } from './read-planes.js';
import type { ReferenceRows } from './reference-rows.js';

/** BAM's codes, by strand. */
export const CONVERTIBLE_CODES = [2, 4];
export const CONVERTED_CODES = [8, 1];

/** Polymerases and sequencers slip in a repeat that lets a gap move this far. Conversion makes many such runs. */
const SLIPPERY_BASES = 5;

/** Finds the positions whose base, or whose next base on the strand, depends on where a read's gaps are put. */
export class Gaps {
  /** The positions [start, end) are in doubt. */
  start = 0;
  end = 0;
  /** One more position, or -1. Its own base is sure, but the next is one of an insertion that need not part a CpG. */
  beside = -1;
  /** Whether the gap lies in such a repeat, and so is no sign that a CpG is destroyed. */
  isSlip = false;
  /**
   * The position in doubt that borders on the sure ones, or -1. An insertion takes no base away, so a CpG there is
   * still read, at `sparedOffset` beside its partner, unless the insertion may be a variant that parts the two.
   */
  spared = -1;
  sparedOffset = 0;
  private strand = 0;

  constructor(private readonly reference: ReferenceRows) {}

  /** Describes the gap before the stretch at `at`. */
  find(record: RecordCursor, strand: number, { words }: WordBuffer, at: number): void {
    const before = at - Stretch.Count;
    const [from, to] = [words[before + Stretch.End], words[at + Stretch.Start]];
    const [leftShift, rightShift] = [words[before + Stretch.Shift], words[at + Stretch.Shift]];
    const inserted = to - rightShift - (from - leftShift);
    const [least, most] = [words[before + Stretch.Start], words[at + Stretch.End]];
    const { reference } = this;
    let [low, high] = [from, to];
    this.strand = strand;
    this.beside = this.spared = -1;

    if (inserted === 0) {
      const deleted = to - from;
      while (low > least && this.areAlike(reference.code(low - 1), reference.code(low - 1 + deleted))) low--;
      while (high < most && this.areAlike(reference.code(high), reference.code(high - deleted))) high++;
    } else if (from === to) {
      // What a position gets if the insertion lies behind it, and if it lies before it.
      const early = (position: number): number => record.base(position - leftShift) || reference.code(position);
      const late = (position: number): number => record.base(position - rightShift) || reference.code(position);
      while (low > least && this.areAlike(early(low - 1), late(low - 1))) low--;
      while (high < most && this.areAlike(early(high), late(high))) high++;
      if (low < high) {
        const [edge, shift] = strand === Strand.Top ? [high - 1, rightShift] : [low, leftShift];
        const staysKept = early(edge) === CONVERTIBLE_CODES[strand] && late(edge) === CONVERTIBLE_CODES[strand];
        [this.start, this.end, this.isSlip] = [low, high, high - low >= SLIPPERY_BASES];
        this.beside = strand === Strand.Top ? low - 1 : high;
        if (this.isSlip || staysKept) [this.spared, this.sparedOffset] = [edge, edge - shift];
        return;
      }
    }
    this.isSlip = high - low - (to - from) >= SLIPPERY_BASES;
    this.start = strand === Strand.Top ? low - 1 : low;
    this.end = strand === Strand.Top ? high : high + 1;
  }

  private areAlike(code: number, other: number): boolean {
    const either = CONVERTIBLE_CODES[this.strand] | CONVERTED_CODES[this.strand];
    const isOneBase = (value: number): boolean => value !== 0 && (value & (value - 1)) === 0;
    return isOneBase(code) && isOneBase(other) && (code === other || (code | other) === either);
  }
}
