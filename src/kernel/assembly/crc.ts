// The CRC-32 of gzip. WebAssembly has no carry-less multiplication, so most of the bytes are first removed with XORs.
import { byteAt, newWords } from './memory.js';

const POLYNOMIAL = 0xedb88320;
const TABLE = newWords(256);
for (let byte = 0; byte < 256; byte++) {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  TABLE[byte] = remainder;
}

// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial, and so is its 16th power. A byte can therefore be
// moved, by XOR, onto the four that lie these distances behind it, without changing the CRC.
const FIRST = 2 * (300 - 155);
const SECOND = 2 * (300 - 117);
const THIRD = 2 * (300 - 89);
const LAST = 2 * 300;

const MOST_BYTES = 65536;
/** What each byte holds when it is moved, with zeros before the first. */
const MOVED = memory.data(LAST + MOST_BYTES + 16, 16) + LAST;

function arriving(at: i32): v128 {
  const near = v128.xor(v128.load(at, MOVED - FIRST), v128.load(at, MOVED - SECOND));
  return v128.xor(near, v128.xor(v128.load(at, MOVED - THIRD), v128.load(at, MOVED - LAST)));
}

function extended(remainder: i32, byte: i32): i32 {
  return (remainder >>> 8) ^ TABLE[(remainder ^ byte) & 255];
}

/** Of at most 64 KiB. */
export function crc32(at: i32, length: i32): i32 {
  const moved = max(0, length - LAST) & ~15;
  let remainder = moved > 0 ? 0 : -1;
  // Starting from a remainder of all ones is the same as inverting the first four bytes.
  v128.store(MOVED, v128.xor(v128.load(at), i32x4(-1, 0, 0, 0)));
  for (let offset = 16; offset < moved; offset += 16)
    v128.store(offset, v128.xor(v128.load(at + offset), arriving(offset)), MOVED);
  memory.fill(MOVED + moved, 0, length - moved);
  for (let offset = moved; offset < length; offset++)
    remainder = extended(remainder, byteAt(at + offset) ^ i8x16.extract_lane_u(arriving(offset), 0));
  return ~remainder;
}
