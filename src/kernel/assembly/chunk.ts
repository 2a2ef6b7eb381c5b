// Where the host puts a chunk.
import { crc32 } from './crc.js';
import { inflate } from './inflate.js';
import { halfWordAt, wordAt, WordList } from './memory.js';

const EXTRA_AT = 12;
const TRAILER_BYTES = 8;

const compressed = new WordList();
const records = new WordList();

/** Room for that many bytes of BGZF blocks. */
export function blockSpace(bytes: i32): i32 {
  return changetype<i32>(compressed.reuse((bytes >> 2) + 1));
}

/** Room for that many bytes of records. */
export function recordSpace(bytes: i32): i32 {
  return changetype<i32>(records.reuse((bytes >> 2) + 1));
}

/**
 * Inflates the BGZF block at [at, end), whose header has been checked, to `outputAt`. False if it fails any check, and
 * always without SIMD, where zlib is quicker.
 */
export function inflateBlock(at: i32, end: i32, outputAt: i32): boolean {
  if (!ASC_FEATURE_SIMD) return false;
  const trailerAt = end - TRAILER_BYTES;
  const length = wordAt(trailerAt + 4);
  const dataAt = at + EXTRA_AT + halfWordAt(at + EXTRA_AT - 2);
  return inflate(dataAt, trailerAt, outputAt, outputAt + length) && crc32(outputAt, length) === wordAt(trailerAt);
}
