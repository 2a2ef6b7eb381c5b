import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped } from '../../base/text.js';
import { MessageLog } from '../../messages/message.js';
import { ByteSource } from '../byte-source.js';
import { OPENING_BYTES, refuseKinds } from '../file-kind.js';

/** UTF-16 has a byte-order mark or, for text that is mostly ASCII, a zero in every other byte. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes.length < 4) return undefined;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0)) return 'little';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[1] !== 0 && bytes[0] === 0 && bytes[2] === 0)) return 'big';
  return undefined;
}

function decodeCharacters(bytes: Buffer, name: string, messages?: MessageLog): string {
  const order = utf16Order(bytes);
  if (order) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === 'big' ? units.swap16() : units).toString('utf16le');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a shortcut in some Node releases that decodes this code page as Latin-1.
    const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
    const line = text.slice(0, text.search(/\P{ASCII}/u)).split('\n').length;
    messages?.add('not_utf8', { file: name, line });
    return text;
  }
}

/** Decodes UTF-8, UTF-16 or Windows-1252, and refuses what is not text. */
export function decodeText(bytes: Buffer, name: string, messages?: MessageLog): string {
  if (['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4))) {
    throw new DataError(`${name} is a spreadsheet workbook or an archive. Save it as tab-separated text or CSV.`);
  }
  const text = decodeCharacters(bytes, name, messages);
  if (text.includes('\0')) {
    throw new DataError(`${name} is not a text table: it holds binary data. Check the path, or save it as UTF-8 text.`);
  }
  // Byte-order marks also turn up inside files that were joined; 0x1A ends files from old Windows tools.
  return text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
}

/** The text of an open file, which may be gzipped. */
export async function textOf(file: ByteSource, messages?: MessageLog): Promise<string> {
  const pieces: Buffer[] = [];
  let total = 0;
  const source = await file.decompressed();
  // Before the rest is read: a genome or a BAM in the wrong place would otherwise only be called too large.
  const opening = (await source.peek(OPENING_BYTES)).toString('latin1');
  refuseKinds(opening, file.name, ['BAM', 'CRAM', 'SAM', 'index', 'FASTA', 'FASTQ'], 'a table');
  for await (const piece of source.pieces()) {
    pieces.push(piece);
    total += piece.length;
    if (total > LIMITS.tableBytes) {
      throw new DataError(
        `${file.name} is over the limit of ${grouped(LIMITS.tableBytes)} bytes for a table. Check the path, or split it.`,
      );
    }
  }
  return decodeText(Buffer.concat(pieces), file.name, messages);
}

export const readText = (path: string, messages?: MessageLog): Promise<string> =>
  ByteSource.using(path, (file) => textOf(file, messages));
