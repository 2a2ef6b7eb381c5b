// BGZF: SAM specification, section 4.1.
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { DataError, errorMessage, lacksMemory } from '../base/errors.js';
import { grouped } from '../base/text.js';

export const MAX_BLOCK_BYTES = 65536;
export const END_OF_FILE_BLOCK = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');

const FIXED_HEADER_BYTES = 12;
const TRAILER_BYTES = 8;

/** Where bytes came from, for messages. */
export interface Origin {
  name: string;
  offset: number;
}

export function damaged({ name, offset }: Origin, cause: string): DataError {
  return new DataError(`${name} is damaged at byte ${grouped(offset)}: ${cause}. Copy or make the file again.`);
}

/** The length of the block at `at`; 0 if `bytes` ends before that is known; -1 if no block starts there. */
export function blockLength(bytes: Buffer, at: number): number {
  if (at + FIXED_HEADER_BYTES > bytes.length) return 0;
  if (bytes.readUInt32LE(at) !== 0x04088b1f) return -1;
  const extraEnd = at + FIXED_HEADER_BYTES + bytes.readUInt16LE(at + 10);
  if (extraEnd > bytes.length) return 0;
  for (let field = at + FIXED_HEADER_BYTES; field + 6 <= extraEnd; field += 4 + bytes.readUInt16LE(field + 2)) {
    if (bytes.readUInt32LE(field) !== 0x00024342) continue;
    const length = bytes.readUInt16LE(field + 4) + 1;
    return at + length >= extraEnd + TRAILER_BYTES ? length : -1;
  }
  return -1;
}

/** A run of whole blocks. */
export interface Blocks {
  length: number;
  inflatedLength: number;
  /** Of the last block alone. */
  lastInflatedLength: number;
}

/** Measures the whole blocks at the start of `bytes`, taking no more once either bound is reached. */
export function wholeBlocks(bytes: Buffer, origin: Origin, bound = Infinity, inflatedBound = Infinity): Blocks {
  const blocks = { length: 0, inflatedLength: 0, lastInflatedLength: 0 };
  while (blocks.length < bound && blocks.inflatedLength < inflatedBound) {
    const length = blockLength(bytes, blocks.length);
    if (length === 0 || blocks.length + length > bytes.length) break;
    const inflated = length < 0 ? Infinity : bytes.readUInt32LE(blocks.length + length - 4);
    if (inflated > MAX_BLOCK_BYTES) {
      throw damaged({ ...origin, offset: origin.offset + blocks.length }, 'no valid compressed block starts there');
    }
    blocks.length += length;
    blocks.inflatedLength += inflated;
    blocks.lastInflatedLength = inflated;
  }
  return blocks;
}

/** Blocks are gzip members, so zlib checks the CRC and the length of each. */
function gunzip(bytes: Buffer, inflatedLength: number): Buffer {
  const inflated = gunzipSync(bytes, {
    chunkSize: inflatedLength + constants.Z_MIN_CHUNK,
    maxOutputLength: inflatedLength + 1,
  });
  if (inflated.length !== inflatedLength) throw new Error('incorrect length');
  return inflated;
}

/** Inflates `bytes`, which are whole blocks, and names the first block that fails its checks. */
export function inflateBlocks(bytes: Buffer, origin: Origin): Buffer {
  try {
    return gunzip(bytes, wholeBlocks(bytes, origin).inflatedLength);
  } catch (error) {
    if (error instanceof DataError || lacksMemory(error)) throw error;
    const first = wholeBlocks(bytes, origin, 1);
    if (first.length === 0 || first.length === bytes.length) {
      throw damaged(origin, `the compressed block fails its check (${errorMessage(error)})`);
    }
    for (let at = 0; at < bytes.length; at += blockLength(bytes, at)) {
      inflateBlocks(bytes.subarray(at, at + blockLength(bytes, at)), { ...origin, offset: origin.offset + at });
    }
    throw error;
  }
}

/** Compresses `bytes` into blocks of `blockBytes` each. The end-of-file block is the caller's to add. */
export function deflateBlocks(bytes: Uint8Array, blockBytes = 0xff00, level = constants.Z_DEFAULT_COMPRESSION): Buffer {
  const blocks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += blockBytes) {
    // A gzip member less its 10-byte header is the deflated data, the CRC and the length.
    const member = gzipSync(bytes.subarray(at, at + blockBytes), { level }).subarray(10);
    const header = Buffer.from(END_OF_FILE_BLOCK.subarray(0, 18));
    header.writeUInt16LE(header.length + member.length - 1, 16);
    blocks.push(header, member);
  }
  return Buffer.concat(blocks);
}
