// BAM alignment records: SAM specification, section 4.2.
import { grouped } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { SLACK_BYTES } from '../bgzf.js';

export const enum Flag {
  Paired = 0x1,
  ProperPair = 0x2,
  Unmapped = 0x4,
  MateUnmapped = 0x8,
  Reverse = 0x10,
  MateReverse = 0x20,
  First = 0x40,
  Last = 0x80,
  Secondary = 0x100,
  QualityFailed = 0x200,
  Duplicate = 0x400,
  Supplementary = 0x800,
}

export const CIGAR_OPERATIONS = 'MIDNSHP=X';
export const enum Cigar {
  Skip = 3,
  SoftClip = 4,
  HardClip = 5,
  /** Bit i is set where operation i of `CIGAR_OPERATIONS` consumes read bases, reference bases, or both. */
  ConsumesRead = 0b110010011,
  ConsumesReference = 0b110001101,
  ConsumesBoth = ConsumesRead & ConsumesReference,
}

/** The length field and the fixed fields. */
export const FIXED_BYTES = 36;

/** A record that breaks the format. Whoever knows the file and the place turns it into a `DataError`. */
export class RecordFault extends Error {}

/** Orders positions as a sorted file does: by contig, then coordinate, with unplaced reads last. */
export const sortKey = (contig: number, position: number): number =>
  contig < 0 ? Infinity : contig * 2 ** 32 + position;

export const tagCode = (tag: string): number => tag.charCodeAt(0) | (tag.charCodeAt(1) << 8);

/** Bytes in a value of each fixed-size tag type, by the type's character code. */
export const VALUE_BYTES = new Uint8Array(256);
for (const [type, bytes] of Object.entries({ A: 1, c: 1, C: 1, s: 2, S: 2, i: 4, I: 4, f: 4, d: 8 })) {
  VALUE_BYTES[type.charCodeAt(0)] = bytes;
}
const [TEXT, HEX, ARRAY, UINT32, INT32] = Buffer.from('ZHBIi');
const LONG_CIGAR_TAG = tagCode('CG');

/** Subtracting 1 from each byte sets a new top bit first at the lowest byte that is zero. */
const zeroBytes = (word: number): number => (word - 0x01010101) & ~word & 0x80808080;

/** The offset of the first NUL from `at` on, or one that is at least `bound`. */
function textEnd(view: DataView, at: number, bound: number): number {
  for (; at < bound; at += 4) {
    const zeros = zeroBytes(view.getInt32(at, true));
    if (zeros !== 0) return at + ((31 - Math.clz32(zeros & (~zeros + 1))) >> 3);
    // Long values, such as Bismark's call for each base, are passed 16 bytes at a time.
    for (; at + 20 < bound; at += 16) {
      const borrows =
        (view.getInt32(at + 4, true) - 0x01010101) |
        (view.getInt32(at + 8, true) - 0x01010101) |
        (view.getInt32(at + 12, true) - 0x01010101) |
        (view.getInt32(at + 16, true) - 0x01010101);
      if ((borrows & 0x80808080) !== 0) break;
    }
  }
  return bound;
}

/** A view of one record at a time in inflated BAM bytes. Moving it allocates nothing. */
export class RecordCursor {
  bytes: Buffer = Buffer.alloc(0);
  /** Reaches `SLACK_BYTES` past `bytes`. */
  view: DataView = new DataView(new ArrayBuffer(0));
  contig = 0;
  start = 0;
  /** End of the alignment on the reference; valid for mapped reads. */
  end = 0;
  flag = 0;
  mappingQuality = 0;
  mateContig = 0;
  mateStart = 0;
  /** Bases in SEQ. */
  length = 0;
  nameAt = 0;
  nameLength = 0;
  cigarAt = 0;
  cigarLength = 0;
  basesAt = 0;
  qualitiesAt = 0;
  tagsAt = 0;
  /** Offset just past the record. */
  next = 0;

  constructor(readonly contigCount: number) {}

  attach(bytes: Buffer): void {
    const roomy = bytes.buffer.byteLength - bytes.byteOffset - bytes.length >= SLACK_BYTES;
    this.bytes = roomy ? bytes : Buffer.concat([bytes], bytes.length + SLACK_BYTES).subarray(0, bytes.length);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, bytes.length + SLACK_BYTES);
  }

  /** Moves to the record at `at`, and checks it. False if the bytes end before the record does. */
  moveTo(at: number): boolean {
    const { view, bytes } = this;
    this.nameLength = 0;
    if (at + 4 > bytes.length) return false;
    const size = view.getInt32(at, true);
    if (size < FIXED_BYTES - 4 || size > LIMITS.recordBytes) {
      throw new RecordFault(`its length is given as ${size} bytes, outside 32 to ${grouped(LIMITS.recordBytes)}`);
    }
    const next = at + 4 + size;
    if (next > bytes.length) return false;

    const nameBytes = bytes[at + 12];
    const length = view.getInt32(at + 20, true);
    this.next = next;
    this.contig = view.getInt32(at + 4, true);
    this.start = view.getInt32(at + 8, true);
    this.mappingQuality = bytes[at + 13];
    this.cigarLength = view.getUint16(at + 16, true);
    this.flag = view.getUint16(at + 18, true);
    this.mateContig = view.getInt32(at + 24, true);
    this.mateStart = view.getInt32(at + 28, true);
    if (length < 0 || length > size) throw new RecordFault('the length of its sequence runs past its end');
    this.length = length;
    this.nameAt = at + FIXED_BYTES;
    this.cigarAt = this.nameAt + nameBytes;
    this.basesAt = this.cigarAt + 4 * this.cigarLength;
    this.qualitiesAt = this.basesAt + ((length + 1) >> 1);
    this.tagsAt = this.qualitiesAt + length;
    if (this.tagsAt > next) throw new RecordFault('the lengths of its fields run past its end');
    if (nameBytes === 0 || bytes[this.cigarAt - 1] !== 0) throw new RecordFault('its name is not terminated');
    // Some writers pad the name with NULs to align the CIGAR.
    let nameLength = nameBytes - 1;
    while (nameLength > 0 && bytes[this.nameAt + nameLength - 1] === 0) nameLength--;
    this.nameLength = nameLength;
    if (Math.min(this.contig, this.mateContig) < -1 || Math.max(this.contig, this.mateContig) >= this.contigCount) {
      throw new RecordFault('it names a contig that the header lacks');
    }
    if (this.start < -1) throw new RecordFault('its position is negative');
    if ((this.flag & Flag.Unmapped) === 0) this.measureAlignment();
    return true;
  }

  get name(): string {
    return this.bytes.toString('utf8', this.nameAt, this.nameAt + this.nameLength);
  }

  /** Length in the upper 28 bits, index into `CIGAR_OPERATIONS` in the lower 4. */
  operation(index: number): number {
    return this.view.getInt32(this.cigarAt + 4 * index, true);
  }

  /** The 4-bit code of a base: 1, 2, 4, 8 for A, C, G, T, and 0 for `=`. */
  base(index: number): number {
    return (this.bytes[this.basesAt + (index >> 1)] >> (index & 1 ? 0 : 4)) & 15;
  }

  /** The offset just past the tag at `at` (section 4.2.4). */
  skipTag(at: number): number {
    const { view, bytes, next } = this;
    const type = bytes[at + 2];
    let end = at + 3;
    if (end >= next) throw new RecordFault('a tag runs past its end');
    if (type === TEXT || type === HEX) {
      end = textEnd(view, end, next) + 1;
    } else {
      const valueBytes = VALUE_BYTES[type === ARRAY ? bytes[end] : type];
      if (valueBytes === 0) throw new RecordFault('a tag has an unknown type');
      end += type === ARRAY ? 5 + valueBytes * Math.min(view.getUint32(end + 1, true), LIMITS.recordBytes) : valueBytes;
    }
    if (end > next) throw new RecordFault('a tag runs past its end');
    return end;
  }

  private measureAlignment(): void {
    if (this.cigarLength > 0 && this.operation(0) === ((this.length << 4) | Cigar.SoftClip)) this.useLongCigar();
    let readBases = 0;
    let end = this.start;
    for (let index = 0; index < this.cigarLength; index++) {
      const operation = this.operation(index);
      const kind = operation & 15;
      if (kind >= CIGAR_OPERATIONS.length) throw new RecordFault('its CIGAR holds an unknown operation');
      if ((Cigar.ConsumesRead >> kind) & 1) readBases += operation >>> 4;
      if ((Cigar.ConsumesReference >> kind) & 1) end += operation >>> 4;
    }
    if (this.length > 0 && this.cigarLength > 0 && readBases !== this.length) {
      throw new RecordFault(`its CIGAR covers ${readBases} bases but its sequence has ${this.length}`);
    }
    if (end > 0x7fffffff) throw new RecordFault('its alignment ends past the largest possible position');
    this.end = end | 0;
  }

  /** A CIGAR of over 65,535 operations lies in the CG tag, behind a placeholder that clips the read (4.2.2). */
  private useLongCigar(): void {
    for (let at = this.tagsAt; at < this.next;) {
      const end = this.skipTag(at);
      const isArray = this.view.getUint16(at, true) === LONG_CIGAR_TAG && this.bytes[at + 2] === ARRAY;
      if (isArray && (this.bytes[at + 3] === UINT32 || this.bytes[at + 3] === INT32)) {
        this.cigarAt = at + 8;
        this.cigarLength = (end - this.cigarAt) >> 2;
        return;
      }
      at = end;
    }
  }
}
