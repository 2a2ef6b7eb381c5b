// Where the host puts a chunk.
import { crc32 } from './crc.js';
import { BLOCK, inflate } from './inflate.js';
import { halfWordAt, wordAt, WordList } from './memory.js';

const EXTRA_AT = 12;
const TRAILER_BYTES = 8;

const records = new WordList();

/** Room for one BGZF block. */
export const blockAt = <i32>BLOCK;

/** Room for that many bytes of records. */
export function recordSpace(bytes: i32): i32 {
  return changetype<i32>(records.reuse((bytes >> 2) + 1));
}

/**
 * Inflates the block, whose header and sizes have been checked, to `outputAt`. False if it fails any other check, and
 * always without SIMD, where zlib is quicker.
 */
export function inflateBlock(bytes: i32, outputAt: i32): boolean {
  if (!ASC_FEATURE_SIMD) return false;
  const dataEnd = bytes - TRAILER_BYTES;
  const length = wordAt(blockAt + dataEnd + 4);
  const isWhole = inflate(EXTRA_AT + halfWordAt(blockAt + EXTRA_AT - 2), dataEnd, outputAt, outputAt + length);
  return isWhole && crc32(outputAt, length) === wordAt(blockAt + dataEnd);
}
