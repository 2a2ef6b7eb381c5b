import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped, quoted } from '../../base/text.js';
import { damaged } from '../bgzf.js';
import type { Contig } from '../coordinates.js';

export interface AlignmentHeader {
  text: string;
  contigs: Contig[];
}

export const BAM_MAGIC = Buffer.from('BAM\x01', 'latin1');

/** The fields of each header line of one type, such as `SQ`. */
export function headerLines(text: string, type: string): Map<string, string>[] {
  return text
    .split(/\r?\n/)
    .filter((line) => line.startsWith(`@${type}\t`))
    .map((line) => new Map(line.split('\t').map((field) => [field.slice(0, 2), field.slice(3)])));
}

/** The samples that the read groups name. */
export const samplesIn = ({ text }: AlignmentHeader): string[] => [
  ...new Set(headerLines(text, 'RG').flatMap((fields) => fields.get('SM') ?? [])),
];

export function parseTextHeader(text: string, name: string): AlignmentHeader {
  const contigs = headerLines(text, 'SQ').map((fields) => {
    const contig = { name: fields.get('SN') ?? '', length: Number(fields.get('LN')) };
    if (contig.name === '' || !Number.isInteger(contig.length) || contig.length < 0 || contig.length >= 2 ** 31) {
      throw new DataError(`${name}: the @SQ line of ${quoted(contig.name)} lacks a valid SN or LN. Mend the header.`);
    }
    return contig;
  });
  return { text, contigs };
}

export function headerTooLarge(name: string): DataError {
  return new DataError(
    `${name}: the header is over the limit of ${grouped(LIMITS.headerBytes)} bytes. ` +
      'If the file is not damaged, remove unused contigs from it with `samtools reheader`.',
  );
}

/** Parses the start of an inflated BAM (SAM specification, section 4.2); undefined if more bytes are needed. */
export function parseBamHeader(bytes: Buffer, name: string): { header: AlignmentHeader; length: number } | undefined {
  let at = BAM_MAGIC.length;
  const take = (length: number): Buffer | undefined => {
    if (at + length > LIMITS.headerBytes) throw headerTooLarge(name);
    return at + length > bytes.length ? undefined : bytes.subarray(at, (at += length));
  };
  const takeCount = (): number | undefined => {
    const count = take(4)?.readInt32LE();
    if (count !== undefined && count < 0) throw damaged({ name, offset: 0 }, 'the header holds a negative length');
    return count;
  };
  const takeText = (): string | undefined => {
    const length = takeCount();
    return length === undefined ? undefined : take(length)?.toString().split('\0', 1)[0];
  };

  const text = takeText();
  const count = text === undefined ? undefined : takeCount();
  if (text === undefined || count === undefined) return undefined;
  const contigs: Contig[] = [];
  while (contigs.length < count) {
    const contigName = takeText();
    const length = contigName === undefined ? undefined : takeCount();
    if (contigName === undefined || length === undefined) return undefined;
    contigs.push({ name: contigName, length });
  }
  return { header: { text, contigs }, length: at };
}
