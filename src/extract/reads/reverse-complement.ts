import type { RecordCursor } from '../../formats/alignments/record.js';

/** BAM's code for a base has a bit for each of A, C, G and T, so its complement has them in reverse. */
const COMPLEMENT = Uint8Array.of(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);

/** Turns SEQ and QUAL round in place. */
export function reverseComplement(record: RecordCursor): void {
  const { bytes, basesAt, qualitiesAt, length } = record;
  for (let left = 0, right = length - 1; left <= right; left++, right--) {
    const first = record.base(left);
    setBase(bytes, basesAt, left, COMPLEMENT[record.base(right)]);
    setBase(bytes, basesAt, right, COMPLEMENT[first]);
  }
  bytes.subarray(qualitiesAt, qualitiesAt + length).reverse();
}

function setBase(bytes: Uint8Array, basesAt: number, index: number, code: number): void {
  const at = basesAt + (index >> 1);
  bytes[at] = index & 1 ? (bytes[at] & 0xf0) | code : (bytes[at] & 0x0f) | (code << 4);
}
