import { Plane } from '../../kernel/layout/planes.js';
import { countBits, lowestBit, rangeMask } from '../bits.js';
import type { Target } from '../panel.js';
import { BarcodeLength } from './barcode-table.js';
import { CallPlane } from './fragment.js';
import type { Fragment } from './fragment.js';
import { possiblePrimer } from './primers.js';

const LEAST_RETAINED = 3;
/** A run of retained cytosines marks an unconverted stretch if, even at the most retention allowed, it is this rare. */
const RUN_CHANCE = 0.001;

/** What one fragment does with the non-CpG cytosines of an insert. One instance is used for all of them in turn. */
export class Retention {
  retained = 0;
  called = 0;
  /** For each word of the fragment, the cytosines that may be primer, and so count for no rate and no barcode. */
  unmeasured = new Int32Array(64);
  /** Whether any other cytosine is called. */
  isMeasured = false;
  /** How many of those are retained, and the first of their positions. */
  barcodeLength = 0;
  readonly positions = new Int32Array(BarcodeLength.Most);
  private longestRun = 0;
  private readonly unconvertedRun: number;

  constructor(
    private readonly planes: Int32Array,
    private readonly maxRetention: number,
  ) {
    this.unconvertedRun = Math.max(LEAST_RETAINED, Math.log(RUN_CHANCE) / -Math.abs(Math.log(maxRetention)));
  }

  /** Whether the molecule escaped conversion, as a whole or over a stretch. */
  get isUnconverted(): boolean {
    const { retained, called, maxRetention } = this;
    return retained >= LEAST_RETAINED && (retained / called > maxRetention || this.longestRun >= this.unconvertedRun);
  }

  read({ start, end, calls, firstWord, words, strand }: Fragment, target: Target): void {
    const { insertStart, insertEnd, planeBase, primersUnknown } = target;
    if (words > this.unmeasured.length) this.unmeasured = new Int32Array(2 * words);
    const { planes, positions, unmeasured } = this;
    const primer = primersUnknown ? possiblePrimer(end - start) : 0;
    const from = start + primer;
    const to = end - primer;
    let measured = 0;
    let barcodeLength = 0;
    const lastWord = Math.min((insertEnd - 1) >> 5, firstWord + words - 1);
    let retained = 0;
    let called = 0;
    let run = 0;
    let nextInRun = 0;
    this.longestRun = 0;
    for (let word = Math.max(insertStart >> 5, firstWord); word <= lastWord; word++) {
      const row = (word - firstWord) * CallPlane.Count;
      const cytosines = planes[(planeBase + word) * Plane.Count + Plane.NonCpg + strand];
      const bits = calls[row + CallPlane.Called] & cytosines & rangeMask(word, insertStart, insertEnd);
      const inner = primer === 0 ? -1 : word < from >> 5 || word > (to - 1) >> 5 ? 0 : rangeMask(word, from, to);
      unmeasured[word - firstWord] = cytosines & ~inner;
      measured |= bits & inner;
      for (let kept = calls[row + CallPlane.Kept] & bits; kept !== 0; kept &= kept - 1) {
        const bit = lowestBit(kept);
        const rank = called + countBits(bits & ~(-1 << bit));
        run = rank === nextInRun ? run + 1 : 1;
        nextInRun = rank + 1;
        if (run > this.longestRun) this.longestRun = run;
        retained++;
        if (((inner >>> bit) & 1) === 0) continue;
        if (barcodeLength < BarcodeLength.Most) positions[barcodeLength] = (word << 5) + bit;
        barcodeLength++;
      }
      called += countBits(bits);
    }
    this.retained = retained;
    this.called = called;
    this.isMeasured = measured !== 0;
    this.barcodeLength = barcodeLength;
  }
}
