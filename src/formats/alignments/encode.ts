// Writes BAM headers and records: SAM specification, section 4.2.
import { quoted } from '../../base/text.js';
import { Cigar, FIXED_BYTES } from '../../kernel/layout/bam.js';
import { BAM_MAGIC, type AlignmentHeader } from './header.js';
import { CIGAR_OPERATIONS, RecordFault } from './record.js';

/** One alignment, with contigs as indexes into the header (-1 for none) and 0-based positions. */
export interface Alignment {
  name: string;
  flag: number;
  contig: number;
  start: number;
  mappingQuality: number;
  /** As in SAM; `*` for none. */
  cigar: string;
  mateContig: number;
  mateStart: number;
  templateLength: number;
  /** Empty for none. */
  bases: string;
  /** Phred scores, one a base; undefined for none. */
  qualities: ArrayLike<number> | undefined;
  /** As in SAM, such as `XG:Z:CT`. Types A, Z, H, i and f, and B:I for a CIGAR. */
  tags: readonly string[];
}

const BASE_CODES = new Uint8Array(256).fill(15);
[...'=ACMGRSVTWYHKDBN'].forEach((base, code) => {
  BASE_CODES[base.charCodeAt(0)] = BASE_CODES[base.toLowerCase().charCodeAt(0)] = code;
});

function words(values: readonly number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  values.forEach((value, index) => bytes.writeInt32LE(value | 0, 4 * index));
  return bytes;
}

export function encodeHeader({ text, contigs }: AlignmentHeader): Buffer {
  const counted = (value: string): Buffer[] => [words([Buffer.byteLength(value)]), Buffer.from(value)];
  const table = contigs.flatMap(({ name, length }) => [...counted(`${name}\0`), words([length])]);
  return Buffer.concat([BAM_MAGIC, ...counted(text), words([contigs.length]), ...table]);
}

function parseCigar(cigar: string): number[] {
  const operations: number[] = [];
  if (cigar === '*') return operations;
  let length = -1;
  for (let at = 0; at < cigar.length; at++) {
    const digit = cigar.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      length = 10 * Math.max(length, 0) + digit;
      continue;
    }
    const kind = CIGAR_OPERATIONS.indexOf(cigar[at]);
    if (kind < 0 || length < 0 || length >= 2 ** 28) throw new RecordFault(`${quoted(cigar)} is not a CIGAR`);
    operations.push(16 * length + kind);
    length = -1;
  }
  if (length >= 0 || operations.length === 0) throw new RecordFault(`${quoted(cigar)} is not a CIGAR`);
  return operations;
}

/** The tag's bytes, one a character. */
function encodeTag(tag: string): string {
  const [name, type, value] = [tag.slice(0, 2), tag[3], tag.slice(5)];
  if (type === 'Z' || type === 'H') return `${name}${type}${value}\0`;
  if (type === 'A') return `${name}A${value}`;
  if (type === 'i') return `${name}i${words([Number(value)]).toString('latin1')}`;
  if (type === 'f') return `${name}f${Buffer.from(Float32Array.of(Number(value)).buffer).toString('latin1')}`;
  const numbers = value.split(',').slice(1).map(Number);
  return `${name}BI${words([numbers.length].concat(numbers)).toString('latin1')}`;
}

/** The smallest index bin that holds [start, end): section 5.3. */
function bin(start: number, end: number): number {
  for (let shift = 14, first = 4681; first > 0; shift += 3, first = (first - 1) / 8) {
    if (start >> shift === (end - 1) >> shift) return (first + (start >> shift)) & 0xffff;
  }
  return 0;
}

export function encodeRecord(alignment: Alignment): Buffer {
  const { name, start, bases, qualities } = alignment;
  let operations = parseCigar(alignment.cigar);
  let tags = alignment.tags.map(encodeTag).join('');
  let span = 0;
  for (const operation of operations) if ((Cigar.ConsumesReference >> (operation & 15)) & 1) span += operation >>> 4;
  if (operations.length > 0xffff) {
    tags += encodeTag(`CG:B:I,${operations.join(',')}`);
    operations = [16 * bases.length + Cigar.SoftClip, 16 * span + Cigar.Skip];
  }
  const nameBytes = Buffer.byteLength(name) + 1;
  if (nameBytes > 255) throw new RecordFault('its name is longer than 254 characters');

  const basesAt = FIXED_BYTES + nameBytes + 4 * operations.length;
  const qualitiesAt = basesAt + ((bases.length + 1) >> 1);
  const tagsAt = qualitiesAt + bases.length;
  const record = Buffer.allocUnsafe(tagsAt + tags.length).fill(0);
  record.writeInt32LE(record.length - 4, 0);
  record.writeInt32LE(alignment.contig, 4);
  record.writeInt32LE(start, 8);
  record[12] = nameBytes;
  record[13] = alignment.mappingQuality;
  record.writeUInt16LE(bin(start, start + Math.max(span, 1)), 14);
  record.writeUInt16LE(operations.length, 16);
  record.writeUInt16LE(alignment.flag, 18);
  record.writeInt32LE(bases.length, 20);
  record.writeInt32LE(alignment.mateContig, 24);
  record.writeInt32LE(alignment.mateStart, 28);
  record.writeInt32LE(alignment.templateLength, 32);
  record.write(name, FIXED_BYTES);
  operations.forEach((operation, index) => record.writeInt32LE(operation | 0, FIXED_BYTES + nameBytes + 4 * index));
  for (let index = 0; index < bases.length; index++) {
    record[basesAt + (index >> 1)] |= BASE_CODES[bases.charCodeAt(index) & 255] << (index & 1 ? 0 : 4);
  }
  if (qualities) record.set(qualities, qualitiesAt);
  else record.fill(0xff, qualitiesAt, tagsAt);
  record.write(tags, tagsAt, 'latin1');
  return record;
}
