// One BAM record at a time, checked: SAM specification, section 4.2. Fields that end in `At` are addresses.
import { Cigar, FIXED_BYTES, Flag } from '../layout/bam.js';
import { Fault } from '../layout/interface.js';
import { refuse } from './host.js';
import { byteAt, halfWordAt, wordAt } from './memory.js';
import { Letter, packed } from './text.js';

const LONG_CIGAR_TAG = packed('CG');

export let contig = 0;
export let start = 0;
/** End of the alignment on the reference; valid for mapped reads. */
export let end = 0;
export let flag = 0;
export let mappingQuality = 0;
export let mateContig = 0;
export let mateStart = 0;
/** Bases in SEQ. */
export let length = 0;
export let nameAt = 0;
export let nameLength = 0;
export let cigarLength = 0;
export let qualitiesAt = 0;
export let basesAt = 0;
export let tagsAt = 0;
/** Just past the record. */
export let nextAt = 0;
/** The records before this one, since `startRecords`. */
export let earlier = 0;

let cigarAt = 0;
let boundAt = 0;
let contigCount = 0;
let mostBytes = 0;

/** The records lie at [from, to), of which the last may be cut off. */
export function startRecords(from: i32, to: i32, contigs: i32, mostRecordBytes: i32): void {
  nextAt = from;
  boundAt = to;
  contigCount = contigs;
  mostBytes = mostRecordBytes;
  earlier = -1;
}

/** False if the bytes end before the next record does. */
export function nextRecord(): boolean {
  const at = nextAt;
  earlier++;
  nameLength = 0;
  if (at + 4 > boundAt) return false;
  const size = wordAt(at);
  if (size < FIXED_BYTES - 4 || size > mostBytes) refuse(Fault.Size, size, 0);
  if (size > boundAt - at - 4) return false;

  const nameBytes = byteAt(at + 12);
  nextAt = at + 4 + size;
  contig = wordAt(at + 4);
  start = wordAt(at + 8);
  mappingQuality = byteAt(at + 13);
  cigarLength = halfWordAt(at + 16);
  flag = halfWordAt(at + 18);
  length = wordAt(at + 20);
  mateContig = wordAt(at + 24);
  mateStart = wordAt(at + 28);
  if (length < 0 || length > size) refuse(Fault.SequenceLength, 0, 0);
  nameAt = at + FIXED_BYTES;
  cigarAt = nameAt + nameBytes;
  basesAt = cigarAt + 4 * cigarLength;
  qualitiesAt = basesAt + ((length + 1) >> 1);
  tagsAt = qualitiesAt + length;
  if (tagsAt - nextAt > 0) refuse(Fault.FieldLengths, 0, 0);
  if (nameBytes === 0 || byteAt(cigarAt - 1) !== 0) refuse(Fault.OpenName, 0, 0);
  // Some writers pad the name with NULs to align the CIGAR.
  let letters = nameBytes - 1;
  while (letters > 0 && byteAt(nameAt + letters - 1) === 0) letters--;
  nameLength = letters;
  if (min(contig, mateContig) < -1 || max(contig, mateContig) >= contigCount) refuse(Fault.UnknownContig, 0, 0);
  if (start < -1) refuse(Fault.NegativePosition, 0, 0);
  if ((flag & Flag.Unmapped) === 0) measureAlignment();
  return true;
}

/** Length in the upper 28 bits, kind in the lower 4. */
export function operation(index: i32): i32 {
  return wordAt(cigarAt + 4 * index);
}

/** The 4-bit code of a base: 1, 2, 4, 8 for A, C, G, T, and 0 for `=`. */
export function base(index: i32): i32 {
  return (byteAt(basesAt + (index >> 1)) >> (index & 1 ? 0 : 4)) & 15;
}

/** The address just past the tag at `at` (section 4.2.4). */
export function skipTag(at: i32): i32 {
  const type = byteAt(at + 2);
  const valueAt = at + 3;
  if (valueAt >= nextAt) refuse(Fault.OpenTag, 0, 0);
  let bytes: i32;
  if (type === Letter.Z || type === Letter.H) bytes = textEnd(valueAt) + 1 - valueAt;
  else if (type !== Letter.B) bytes = valueBytes(type);
  else bytes = 5 + valueBytes(byteAt(valueAt)) * <i32>min(<u32>wordAt(valueAt + 1), <u32>mostBytes);
  if (bytes > nextAt - valueAt) refuse(Fault.OpenTag, 0, 0);
  return valueAt + bytes;
}

function valueBytes(type: i32): i32 {
  const lower = type | Letter.LowerCase;
  if (type === Letter.A || lower === (Letter.C | Letter.LowerCase)) return 1;
  if (lower === (Letter.S | Letter.LowerCase)) return 2;
  if (lower === (Letter.I | Letter.LowerCase) || type === (Letter.F | Letter.LowerCase)) return 4;
  if (type !== (Letter.D | Letter.LowerCase)) refuse(Fault.UnknownTagType, 0, 0);
  return 8;
}

/** The address of the first NUL from `at` on, or one that is past the record. */
function textEnd(at: i32): i32 {
  const bound = nextAt;
  if (ASC_FEATURE_SIMD) {
    for (; at < bound; at += 16) {
      const zeros = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0)));
      if (zeros !== 0) return at + ctz(zeros);
    }
  } else {
    while (at & 3 && byteAt(at) !== 0) at++;
    // Subtracting 1 from each byte sets its top bit only if there is a zero, or a byte that is not ASCII.
    while ((at & 3) === 0 && at < bound && ((load<i32>(at) - 0x01010101) & 0x80808080) === 0) at += 4;
    while (at < bound && byteAt(at) !== 0) at++;
  }
  return at;
}

function measureAlignment(): void {
  if (cigarLength > 0 && operation(0) === ((length << 4) | Cigar.SoftClip)) useLongCigar();
  // The sums of a damaged CIGAR may not fit 32 bits.
  let readBases: f64 = 0;
  let position: f64 = start;
  for (let index = 0; index < cigarLength; index++) {
    const word = operation(index);
    const kind = word & 15;
    if (kind >= Cigar.Count) refuse(Fault.UnknownOperation, 0, 0);
    if ((Cigar.ConsumesRead >> kind) & 1) readBases += word >>> 4;
    if ((Cigar.ConsumesReference >> kind) & 1) position += word >>> 4;
  }
  if (length > 0 && cigarLength > 0 && readBases !== <f64>length) refuse(Fault.CigarCover, readBases, length);
  if (position > <f64>i32.MAX_VALUE) refuse(Fault.EndOutOfRange, 0, 0);
  end = <i32>position;
}

/** A CIGAR of over 65,535 operations lies in the CG tag, behind a placeholder that clips the read (4.2.2). */
function useLongCigar(): void {
  for (let at = tagsAt; at < nextAt;) {
    const tagEnd = skipTag(at);
    const isArray = halfWordAt(at) === LONG_CIGAR_TAG && byteAt(at + 2) === Letter.B;
    if (isArray && (byteAt(at + 3) | Letter.LowerCase) === (Letter.I | Letter.LowerCase)) {
      cigarAt = at + 8;
      cigarLength = (tagEnd - cigarAt) >> 2;
      return;
    }
    at = tagEnd;
  }
}
