// Turns 32 bases into a word of each plane. Loads reach past SEQ and QUAL, and the caller masks what they bring.
import { byteAt, newWords, Words } from './memory.js';
import { basesAt, qualitiesAt } from './record.js';

/** By BAM base code, a bit for each of C, G, T and A, from the top. `=` sets all four; an ambiguous base sets none. */
const PLANE_BITS = memory.data<u8>([0xf0, 0x10, 0x80, 0, 0x40, 0, 0, 0, 0x20, 0, 0, 0, 0, 0, 0, 0]);

/** Without SIMD: by a byte of SEQ, bits 0 and 1 of the byte of each plane. */
const TWO_BASES = newWords(256);
for (let byte = 0; !ASC_FEATURE_SIMD && byte < 256; byte++) {
  for (let plane = 0; plane < 4; plane++) {
    const first = (byteAt(<i32>PLANE_BITS + (byte >> 4)) >> (7 - plane)) & 1;
    const second = (byteAt(<i32>PLANE_BITS + (byte & 15)) >> (7 - plane)) & 1;
    TWO_BASES[byte] |= (first | (second << 1)) << (8 * plane);
  }
}

function topBits(first: v128, second: v128): i32 {
  return i8x16.bitmask(first) | (i8x16.bitmask(second) << 16);
}

/** Adds to `row` the bases in `mask` of those from number `offset` on. */
export function addBases(row: Words, offset: i32, mask: i32): void {
  const at = basesAt + (offset >> 1);
  if (ASC_FEATURE_SIMD) {
    const high = i8x16.shr_u(v128.load(at + (offset & 1)), 4);
    const low = v128.and(v128.load(at), i8x16.splat(15));
    const even = i8x16.swizzle(v128.load(PLANE_BITS), offset & 1 ? low : high);
    const odd = i8x16.swizzle(v128.load(PLANE_BITS), offset & 1 ? high : low);
    const first = i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const second = i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    row[0] |= topBits(first, second) & mask;
    row[1] |= topBits(i16x8.shl(first, 1), i16x8.shl(second, 1)) & mask;
    row[2] |= topBits(i16x8.shl(first, 2), i16x8.shl(second, 2)) & mask;
    row[3] |= topBits(i16x8.shl(first, 3), i16x8.shl(second, 3)) & mask;
  } else {
    const first = eightBases(at);
    const second = eightBases(at + 4);
    const third = eightBases(at + 8);
    const fourth = eightBases(at + 12);
    const extra = TWO_BASES[byteAt(at + 16)];
    for (let plane = 0, shift = 0; plane < 4; plane++, shift += 8) {
      const lower = ((first >>> shift) & 255) | (((second >>> shift) & 255) << 8);
      const bits = lower | (((third >>> shift) & 255) << 16) | ((fourth >>> shift) << 24);
      // Where a word starts in the middle of a byte, decoding starts a base early, and a 33rd base is shifted in.
      row[plane] |= (offset & 1 ? (bits >>> 1) | ((extra >>> shift) << 31) : bits) & mask;
    }
  }
}

function eightBases(at: i32): i32 {
  const four = TWO_BASES[byteAt(at)] | (TWO_BASES[byteAt(at + 1)] << 2);
  return four | (TWO_BASES[byteAt(at + 2)] << 4) | (TWO_BASES[byteAt(at + 3)] << 6);
}

/** A bit for each of the 32 qualities from number `offset` on that is at least `least`. */
export function passingQualities(offset: i32, least: i32): i32 {
  const at = qualitiesAt + offset;
  if (ASC_FEATURE_SIMD) {
    const threshold = i8x16.splat(<i8>least);
    return topBits(i8x16.ge_u(v128.load(at), threshold), i8x16.ge_u(v128.load(at + 16), threshold));
  }
  const skipped = at & 3;
  let passing = fourPassing(at - skipped, least) >>> skipped;
  for (let bit = 4 - skipped; bit < 32; bit += 4) passing |= fourPassing(at + bit, least) << bit;
  return passing;
}

/** `at` is a multiple of 4. */
function fourPassing(at: i32, least: i32): i32 {
  const qualities = load<i32>(at);
  // A byte's top bit survives the subtraction only if the quality is high enough. The product gathers those bits.
  const survivors = (((qualities | 0x80808080) - least * 0x01010101) | qualities) & 0x80808080;
  return ((survivors >>> 7) * 0x01020408) >>> 24;
}
