import { countBits, lowestBit, rangeMask } from '../../base/word-bits.js';
import { Plane } from '../../kernel/layout/planes.js';
import type { Target } from '../panel.js';
import { BarcodeLength } from './barcode-table.js';
import { CallPlane, type Fragment } from './fragment.js';
import { possiblePrimer } from './primers.js';

const LEAST_RETAINED = 3;
/** A run of retained cytosines marks an unconverted stretch if, even at the most retention allowed, it is this rare. */
const RUN_CHANCE = 0.001;

/** What one fragment does with the non-CpG cytosines of an insert. One instance is used for all of them in turn. */
export class Retention {
  retained = 0;
  /** Whether the molecule escaped conversion, as a whole or over a stretch. */
  isUnconverted = false;
  /** For each word of the fragment, the cytosines that may be primer, and so count for no rate and no barcode. */
  unmeasured = new Int32Array(64);
  /** Whether any other cytosine is called. */
  isMeasured = false;
  /** How many of those are retained, and the first of their positions. */
  barcodeLength = 0;
  readonly positions = new Int32Array(BarcodeLength.Most);
  /** Those that it calls, in its words [from, to). */
  private cytosines = new Int32Array(64);
  private from = 0;
  private to = 0;
  private readonly unconvertedRun: number;

  constructor(
    private readonly planes: Int32Array,
    private readonly maxRetention: number,
  ) {
    this.unconvertedRun = Math.max(LEAST_RETAINED, Math.log(RUN_CHANCE) / -Math.abs(Math.log(maxRetention)));
  }

  read({ start, end, calls, firstWord, words, strand }: Fragment, target: Target): void {
    const { insertStart, insertEnd, planeBase, primersUnknown } = target;
    if (words > this.unmeasured.length) {
      this.unmeasured = new Int32Array(2 * words);
      this.cytosines = new Int32Array(2 * words);
    }
    const { cytosines, planes, positions, unmeasured } = this;
    const primer = primersUnknown ? possiblePrimer(end - start) : 0;
    const from = start + primer;
    const to = end - primer;
    let measured = 0;
    let barcodeLength = 0;
    let retained = 0;
    const first = Math.max(insertStart >> 5, firstWord);
    const last = Math.min((insertEnd - 1) >> 5, firstWord + words - 1);
    for (let word = first; word <= last; word++) {
      const index = word - firstWord;
      const known = planes[(planeBase + word) * Plane.Count + Plane.NonCpg + strand];
      const bits = calls[index * CallPlane.Count + CallPlane.Called] & known & rangeMask(word, insertStart, insertEnd);
      const inner = primer === 0 ? -1 : word < from >> 5 || word > (to - 1) >> 5 ? 0 : rangeMask(word, from, to);
      cytosines[index] = bits;
      unmeasured[index] = known & ~inner;
      measured |= bits & inner;
      for (let kept = calls[index * CallPlane.Count + CallPlane.Kept] & bits; kept !== 0; kept &= kept - 1) {
        const bit = lowestBit(kept);
        retained++;
        if (((inner >>> bit) & 1) === 0) continue;
        if (barcodeLength < BarcodeLength.Most) positions[barcodeLength] = (word << 5) + bit;
        barcodeLength++;
      }
    }
    this.from = first - firstWord;
    this.to = last - firstWord + 1;
    this.retained = retained;
    this.isMeasured = measured !== 0;
    this.barcodeLength = barcodeLength;
    this.isUnconverted =
      retained >= LEAST_RETAINED && (retained / this.called > this.maxRetention || this.hasLongRun(calls));
  }

  /** Counted when asked for, which for most fragments is never. */
  get called(): number {
    let called = 0;
    for (let index = this.from; index < this.to; index++) called += countBits(this.cytosines[index]);
    return called;
  }

  private hasLongRun(calls: Int32Array): boolean {
    for (let index = this.from, run = 0; index < this.to; index++) {
      for (let rest = this.cytosines[index]; rest !== 0; rest &= rest - 1) {
        run = calls[index * CallPlane.Count + CallPlane.Kept] & (1 << lowestBit(rest)) ? run + 1 : 0;
        if (run >= this.unconvertedRun) return true;
      }
    }
    return false;
  }
}
