import { byteAt } from './memory.js';
import { base, basesAt, length, qualitiesAt } from './record.js';

/** BAM's code for a base has a bit for each of A, C, G and T, so its complement has them in reverse. */
const COMPLEMENT: StaticArray<i32> = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

/** Turns the record's SEQ and QUAL round in place. */
export function reverseComplement(): void {
  for (let left = 0, right = length - 1; left <= right; left++, right--) {
    const first = base(left);
    setBase(left, COMPLEMENT[base(right)]);
    setBase(right, COMPLEMENT[first]);
    const quality = byteAt(qualitiesAt + left);
    store<u8>(qualitiesAt + left, byteAt(qualitiesAt + right));
    store<u8>(qualitiesAt + right, quality);
  }
}

function setBase(index: i32, code: i32): void {
  const at = basesAt + (index >> 1);
  store<u8>(at, index & 1 ? (byteAt(at) & 0xf0) | code : (byteAt(at) & 0x0f) | (code << 4));
}
