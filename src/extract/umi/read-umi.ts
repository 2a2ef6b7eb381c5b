import { tagCode } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { singleStem } from '../reads/read-name.js';

const [COLON, UNDERSCORE, PLUS, MINUS, REVERSED, TEXT] = Buffer.from(':_+-rZ');
const IS_BASE = new Uint8Array(256);
for (const base of Buffer.from('ACGTN')) IS_BASE[base] = 1;
/** Anything shorter at the end of a name is more likely a part of it. */
const LEAST_BASES = 3;
/** As long as a read's name can be. */
const MOST_BYTES = 254;

/** Finds the UMI of one record at a time, as the bytes [at, at + length) of the record. */
export class UmiFinder {
  at = 0;
  /** 0 if the record has none. */
  length = 0;
  private readonly tag: number;

  /** `source` is `name`, or a tag. */
  constructor(source: string) {
    this.tag = source === 'name' ? -1 : tagCode(source);
  }

  find(record: RecordCursor): void {
    const { bytes, nameAt, view, next } = record;
    this.length = 0;
    // The stem lacks Illumina's comment, whose sample index would pass for a UMI.
    if (this.tag < 0) return this.findInName(bytes, nameAt, nameAt + singleStem(record));
    for (let at = record.tagsAt, end; at < next; at = end) {
      end = record.skipTag(at);
      if (view.getUint16(at, true) !== this.tag || bytes[at + 2] !== TEXT) continue;
      this.at = at + 3;
      this.length = Math.min(end - this.at - 1, MOST_BYTES);
    }
  }

  private findInName(bytes: Uint8Array, start: number, end: number): void {
    let at = end;
    for (let parts = 0; parts < 2; parts++) {
      const partEnd = at - parts;
      for (at = partEnd; at > start && IS_BASE[bytes[at - 1]];) at--;
      if (partEnd - at < LEAST_BASES) return;
      if (bytes[at - 1] === REVERSED) at--;
      if (bytes[at - 1] !== PLUS && bytes[at - 1] !== MINUS) break;
    }
    if (at > start && (bytes[at - 1] === COLON || bytes[at - 1] === UNDERSCORE))
      [this.at, this.length] = [at, end - at];
  }
}
