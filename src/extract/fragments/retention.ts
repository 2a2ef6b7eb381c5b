import { countBits, lowestBit, rangeMask } from '../bits.js';
import { Plane } from '../panel.js';
import type { Target } from '../panel.js';
import { BarcodeLength } from './barcode-table.js';
import { CallPlane } from './fragment.js';
import type { Fragment } from './fragment.js';

const LEAST_RETAINED = 3;
/** A run of retained cytosines marks an unconverted stretch if, even at the most retention allowed, it is this rare. */
const RUN_CHANCE = 0.001;

/** What one fragment does with the non-CpG cytosines of an insert. One instance is used for all of them in turn. */
export class Retention {
  retained = 0;
  called = 0;
  /** The first positions that are retained. */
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

  read({ calls, firstWord, words, strand }: Fragment, { insertStart, insertEnd, planeBase }: Target): void {
    const { planes, positions } = this;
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
      for (let kept = calls[row + CallPlane.Kept] & bits; kept !== 0; kept &= kept - 1) {
        const bit = lowestBit(kept);
        const rank = called + countBits(bits & ~(-1 << bit));
        run = rank === nextInRun ? run + 1 : 1;
        nextInRun = rank + 1;
        if (run > this.longestRun) this.longestRun = run;
        if (retained < BarcodeLength.Most) positions[retained] = (word << 5) + bit;
        retained++;
      }
      called += countBits(bits);
    }
    this.retained = retained;
    this.called = called;
  }
}
