import { constants, gunzipSync } from 'node:zlib';
import { DataError } from '../../base/errors.js';
import { MAX_BLOCK_BYTES, blockLength, damaged, inflateBlocks } from '../bgzf.js';
import { isGzip, type ByteSource } from '../byte-source.js';
import { ALL_KINDS, OPENING_BYTES, refuseKinds } from '../file-kind.js';
import { openBam } from './bam-file.js';
import { cutOff, type AlignmentFile, type OpenOptions } from './file.js';
import { openSam } from './sam-file.js';

const OTHER_KINDS = ALL_KINDS.filter((kind) => !['BAM', 'CRAM', 'SAM'].includes(kind));

/** The first bytes of the content, as text. */
function openingText(start: Buffer, name: string): string {
  if (!isGzip(start)) return start.toString('latin1', 0, OPENING_BYTES);
  const origin = { name, offset: 0 };
  const length = blockLength(start, 0);
  if (length === 0 || length > start.length) throw cutOff(name, start.length, 'it ends inside a compressed block');
  if (length > 0) return inflateBlocks(start.subarray(0, length), origin).toString('latin1', 0, OPENING_BYTES);
  try {
    return gunzipSync(start.subarray(0, OPENING_BYTES), { finishFlush: constants.Z_SYNC_FLUSH }).toString(
      'latin1',
      0,
      OPENING_BYTES,
    );
  } catch {
    throw damaged(origin, 'no valid compressed block starts there');
  }
}

function notAlignments(text: string): string {
  if (text === '') return 'is empty. Check that the step that made it finished';
  if (text.startsWith('BAM\x01')) return 'is BAM without valid BGZF blocks at byte 0. Copy or make the file again';
  if (/^[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t/.test(text)) return 'is SAM without a header. Use `samtools view -h`';
  return 'is not BAM, SAM or CRAM: byte 0 starts none of them. Check the path';
}

export const isCram = async (source: ByteSource): Promise<boolean> => (await source.peek(4)).toString() === 'CRAM';

/** Opens BAM, SAM (plain or gzipped) or CRAM, whatever the file is called. */
export async function openAlignments(source: ByteSource, options: OpenOptions): Promise<AlignmentFile> {
  const start = await source.peek(MAX_BLOCK_BYTES);
  const text = openingText(start, source.name);
  refuseKinds(text, source.name, OTHER_KINDS, 'aligned reads');
  let file: AlignmentFile;
  if (text.startsWith('BAM\x01') && blockLength(start, 0) > 0) file = await openBam(source, options);
  else if (text.startsWith('CRAM')) file = await (await import('./cram-file.js')).openCram(source, options);
  else if (/^@(HD|SQ|RG|PG|CO)\t/.test(text)) file = await openSam(await source.decompressed(), source.size, options);
  else throw new DataError(`${source.name} ${notAlignments(text)}.`);
  if (file.header.contigs.length === 0) {
    throw new DataError(`${source.name} lists no contigs, so its reads are not aligned. Align them first.`);
  }
  return file;
}
