// Records may straddle BGZF blocks, so a run of blocks read out of turn starts at an unknown place in a record.
import { LIMITS } from '../../base/limits.js';
import { FIXED_BYTES } from '../../kernel/layout/bam.js';

const RECORDS_CHECKED = 3;
const SEARCHED_BYTES = 2 ** 18;

function looksLikeRecord(bytes: Buffer, at: number, contigCount: number): boolean {
  const size = bytes.readInt32LE(at);
  const contig = bytes.readInt32LE(at + 4);
  if (size > LIMITS.recordBytes || contig < -1 || contig >= contigCount) return false;
  const mateContig = bytes.readInt32LE(at + 24);
  const nameBytes = bytes[at + 12];
  const length = bytes.readInt32LE(at + 20);
  return (
    mateContig >= -1 &&
    mateContig < contigCount &&
    nameBytes > 1 &&
    length >= 0 &&
    FIXED_BYTES + nameBytes + 4 * bytes.readUInt16LE(at + 16) + 1.5 * length <= size + 4 &&
    bytes[at + FIXED_BYTES] > 32 &&
    bytes[at + FIXED_BYTES + nameBytes - 1] === 0
  );
}

/** The first offset at which records seem to start, or -1. Only a guess: confirm it with `isWholeRecords`. */
export function guessRecordStart(bytes: Buffer, contigCount: number): number {
  const lastStart = bytes.length - FIXED_BYTES - 256;
  for (let start = 0; start <= Math.min(lastStart, SEARCHED_BYTES); start++) {
    let at = start;
    let checked = 0;
    while (checked < RECORDS_CHECKED && at <= lastStart && looksLikeRecord(bytes, at, contigCount)) {
      at += 4 + bytes.readInt32LE(at);
      checked++;
    }
    if (checked === RECORDS_CHECKED) return start;
  }
  return -1;
}

/** Whether `bytes`, which start where a record does, also end where one does. */
export function isWholeRecords(bytes: Buffer): boolean {
  let at = 0;
  while (at + 4 <= bytes.length) at += 4 + bytes.readUInt32LE(at);
  return at === bytes.length;
}
