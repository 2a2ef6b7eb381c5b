import { END_OF_FILE_BLOCK, deflateBlocks } from '../bgzf.js';
import { encodeHeader, encodeRecord } from './encode.js';
import type { Alignment } from './encode.js';
import type { AlignmentHeader } from './header.js';

/** The bytes of a BAM file, piece by piece. Blocks hold `blockBytes` each, so records straddle them. */
export function* bamBytes(
  header: AlignmentHeader,
  alignments: Iterable<Alignment>,
  blockBytes = 0xff00,
): Generator<Buffer> {
  yield deflateBlocks(encodeHeader(header), blockBytes);
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  for (const alignment of alignments) {
    const record = encodeRecord(alignment);
    pending.push(record);
    pendingBytes += record.length;
    if (pendingBytes < blockBytes) continue;
    const bytes = Buffer.concat(pending);
    pendingBytes %= blockBytes;
    pending = [bytes.subarray(bytes.length - pendingBytes)];
    yield deflateBlocks(bytes.subarray(0, bytes.length - pendingBytes), blockBytes);
  }
  yield deflateBlocks(Buffer.concat(pending), blockBytes);
  yield END_OF_FILE_BLOCK;
}
