// What a CRAM's slices say of the reference that they were made with (CRAM specification, section 8.5).
import { gzipSync } from 'node:zlib';
import type { CramFile } from '@gmod/cram';
import type { Interval, Span } from '../coordinates.js';

export const SEVERAL_CONTIGS = -2;
const CRC_BYTES = 4;

/** A stretch that reads are stored against, with the MD5 of its bases if the file gives that. */
export interface ReferenceUse extends Span {
  md5?: string;
}

/** Its contig is negative for unmapped reads, and for `SEVERAL_CONTIGS`. */
export interface SliceHeader extends ReferenceUse {
  /** Its bytes within the container. */
  block: Interval;
}

/** The package does not export this. A slice of unmapped reads may lack the fields. */
interface Fields extends Partial<Record<'refSeqId' | 'refSeqStart' | 'refSeqSpan' | 'refBaseBlockId', number>> {
  md5?: number[];
}

/** Of the container at `offset`. Each is checked against its CRC. */
export async function sliceHeadersAt(cram: CramFile, offset: number): Promise<SliceHeader[]> {
  const container = cram.getContainerAtPosition(offset);
  const { landmarks, length, _endPosition: contentStart } = await container.getHeader();
  const headers: SliceHeader[] = [];
  for (const [index, place] of landmarks.entries()) {
    const slice = container.getSlice(place, (landmarks[index + 1] ?? length) - place);
    const { parsedContent, _endPosition: blockEnd } = await slice.getHeader();
    const { refSeqId = -1, refSeqStart = 0, refSeqSpan = 0, refBaseBlockId = -1, md5 = [] } = parsedContent as Fields;
    // All zeros stand for no checksum. That of an embedded reference may be of a consensus of the reads.
    const isOfGenome = refBaseBlockId < 0 && md5.some((byte) => byte !== 0);
    const start = Math.max(0, refSeqStart - 1);
    headers.push({
      contig: refSeqId,
      start,
      end: start + refSeqSpan,
      md5: isOfGenome ? Buffer.from(md5).toString('hex') : undefined,
      block: { start: contentStart + place - offset, end: blockEnd - offset },
    });
  }
  return headers;
}

/**
 * Blanks the slices' checksums of the genome, which a stand-in for it would fail. The option `ignore_md5` of samtools will
 * not do, since it turns off the CRCs of all blocks too.
 */
export function blankChecksums(container: Buffer, headers: readonly SliceHeader[], hasCrcs: boolean): void {
  for (const { md5, block } of headers) {
    const bytes = container.subarray(block.start, block.end - (hasCrcs ? CRC_BYTES : 0));
    const at = md5 === undefined ? -1 : bytes.indexOf(md5, 0, 'hex');
    if (at < 0) continue;
    bytes.fill(0, at, at + 16);
    // A gzip member ends with the same CRC, and a length. `zlib.crc32` needs Node 20.15.
    if (hasCrcs) container.set(gzipSync(bytes).subarray(-2 * CRC_BYTES, -CRC_BYTES), block.end - CRC_BYTES);
  }
}
