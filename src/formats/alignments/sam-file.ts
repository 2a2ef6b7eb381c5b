import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped } from '../../base/text.js';
import type { ByteSource } from '../byte-source.js';
import type { Chunk } from './chunk.js';
import type { AlignmentFile, OpenOptions } from './file.js';
import { headerTooLarge, parseTextHeader } from './header.js';

const CHUNK_BYTES = 2 ** 20;
const NEWLINE = 10;
const AT_SIGN = 64;

function countLines(bytes: Buffer): number {
  let lines = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) lines++;
  return lines;
}

/** The next whole lines, of which the first has the number `line`; empty at the end of the file. */
async function readLines(source: ByteSource, line: number, options: OpenOptions): Promise<Buffer> {
  for (let length = CHUNK_BYTES; length <= LIMITS.recordBytes; length *= 2) {
    const bytes = await source.read(length);
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    if (end === 0 && bytes.length < length) {
      if (bytes.length > 0) {
        options.messages.add('file_unended', { file: source.name, line });
      }
      return bytes;
    }
    source.unread(bytes.subarray(end));
    if (end > 0) return bytes.subarray(0, end);
  }
  throw new DataError(
    `${source.name}, line ${grouped(line)} is over the limit of ${grouped(LIMITS.recordBytes)} bytes. ` +
      'Check that the file is SAM, and remove the read.',
  );
}

export async function openSam(
  source: ByteSource,
  size: number | undefined,
  options: OpenOptions,
): Promise<AlignmentFile> {
  let line = 1;
  let text = '';
  for (let inHeader = true; inHeader;) {
    const bytes = await readLines(source, line, options);
    let end = 0;
    for (; bytes[end] === AT_SIGN; line++) end = bytes.indexOf(NEWLINE, end) + 1 || bytes.length;
    text += bytes.toString('utf8', 0, end);
    if (text.length > LIMITS.headerBytes) throw headerTooLarge(source.name);
    source.unread(bytes.subarray(end));
    inHeader = end > 0 && end === bytes.length;
  }

  async function* chunks(): AsyncGenerator<Chunk> {
    for (;;) {
      const place = line;
      const bytes = await readLines(source, line, options);
      if (bytes.length === 0) return;
      line += countLines(bytes);
      yield { kind: 'lines', bytes, place, start: 0 };
    }
  }
  const header = parseTextHeader(text, source.name);
  return { name: source.name, format: 'SAM', header, read: () => Promise.resolve({ chunks: chunks(), size }) };
}
