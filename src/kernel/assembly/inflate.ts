// DEFLATE: RFC 1951. It only tells whether it succeeded. zlib takes over where it does not, and names the fault.
import { Entry, HuffmanCode } from './huffman.js';
import { allocate, byteAt, newWords, Words } from './memory.js';

// Fixed addresses need no registers, of which the loop over symbols has too few.
const LITERAL_BITS = 11;
const DISTANCE_BITS = 9;
const LITERAL_TABLE = memory.data(4 << LITERAL_BITS, 16);
const DISTANCE_TABLE = memory.data(4 << DISTANCE_BITS, 16);
/** Where the host puts a block. A damaged one may be read past its end, by at most 6 bytes for each byte of output. */
export const BLOCK = memory.data(65536, 16);

const literals = new HuffmanCode(changetype<Words>(LITERAL_TABLE), LITERAL_BITS);
const distances = new HuffmanCode(changetype<Words>(DISTANCE_TABLE), DISTANCE_BITS);
const codeLengths = new HuffmanCode(newWords(128), 7);

// Section 3.2.5. The low byte of a meaning is the number of extra bits.
for (let symbol = 0; symbol < 256; symbol++) literals.meanings[symbol] = Entry.Literal | (symbol << Entry.ValueShift);
literals.meanings[256] = Entry.EndOfBlock;
for (let symbol = 257, least = 3; symbol < 285; symbol++) {
  const extra = max(0, (symbol - 261) >> 2);
  literals.meanings[symbol] = (least << Entry.ValueShift) | extra;
  least += 1 << extra;
}
literals.meanings[285] = 258 << Entry.ValueShift;
for (let symbol = 0, least = 1; symbol < 30; symbol++) {
  const extra = max(0, (symbol - 2) >> 1);
  distances.meanings[symbol] = (least << Entry.ValueShift) | extra;
  least += 1 << extra;
}
for (let symbol = 0; symbol < 19; symbol++) codeLengths.meanings[symbol] = symbol << Entry.ValueShift;

const LENGTH_ORDER: StaticArray<i32> = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const lengthsAt = allocate(288 + 32);

/** Both in bits from the start of the block. */
let cursor = 0;
let inputBits = 0;
let outputAt = 0;

/** At least the next 57 bits. */
function peek(bit: i32): u64 {
  return load<u64>(bit >>> 3, BLOCK) >> (<u32>(bit & 7));
}

function take(bits: i32): i32 {
  const value = (<i32>peek(cursor)) & ((1 << bits) - 1);
  cursor += bits;
  return value;
}

/** The length or distance of an entry, whose code is at the start of `input`. */
function valueOf(entry: i32, input: u64): i32 {
  return (entry >>> Entry.ValueShift) + (((<i32>input) & ((1 << entry) - 1)) >>> ((entry >> Entry.CodeShift) & 15));
}

/** Whether the block's bytes [from, to) inflate to exactly the addresses [start, end). Up to 300 bytes behind those are overwritten. */
export function inflate(from: i32, to: i32, start: i32, end: i32): boolean {
  cursor = 8 * from;
  inputBits = 8 * to;
  outputAt = start;
  for (let isLast = 0; !isLast;) {
    isLast = take(1);
    const kind = take(2);
    const hasCodes = kind === 1 ? useFixedCodes() : kind === 2 && readCodes();
    if (!(kind === 0 ? copyStored(end) : hasCodes && decodeSymbols(start, end))) return false;
    if (cursor > inputBits) return false;
  }
  return outputAt === end && cursor > inputBits - 8;
}

function copyStored(end: i32): boolean {
  cursor = (cursor + 7) & ~7;
  const length = take(16);
  if ((length ^ take(16)) !== 0xffff || length > end - outputAt || cursor + 8 * length > inputBits) return false;
  memory.copy(outputAt, BLOCK + (cursor >> 3), length);
  cursor += 8 * length;
  outputAt += length;
  return true;
}

/** Section 3.2.6. */
function useFixedCodes(): boolean {
  for (let symbol = 0; symbol < 288 + 32; symbol++)
    store<u8>(lengthsAt + symbol, symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : symbol < 288 ? 8 : 5);
  return literals.build(lengthsAt, 288) && distances.build(lengthsAt + 288, 32);
}

/** Section 3.2.7. */
function readCodes(): boolean {
  const literalCount = take(5) + 257;
  const total = literalCount + take(5) + 1;
  const given = take(4) + 4;
  for (let index = 0; index < LENGTH_ORDER.length; index++)
    store<u8>(lengthsAt + LENGTH_ORDER[index], index < given ? take(3) : 0);
  if (!codeLengths.build(lengthsAt, LENGTH_ORDER.length)) return false;
  for (let filled = 0; filled < total;) {
    const entry = codeLengths.table[(<i32>peek(cursor)) & 127];
    const symbol = entry >>> Entry.ValueShift;
    if (entry & Entry.Unlisted || (symbol === 16 && filled === 0)) return false;
    cursor += entry & 255;
    const length = symbol < 16 ? symbol : symbol === 16 ? byteAt(lengthsAt + filled - 1) : 0;
    const last = filled + (symbol < 16 ? 1 : symbol === 16 ? 3 + take(2) : symbol === 17 ? 3 + take(3) : 11 + take(7));
    if (last > total || cursor > inputBits) return false;
    while (filled < last) store<u8>(lengthsAt + filled++, length);
  }
  return literals.build(lengthsAt, literalCount) && distances.build(lengthsAt + literalCount, total - literalCount);
}

function literalEntry(input: u64): i32 {
  return load<i32>(((<i32>input) << 2) & ((4 << LITERAL_BITS) - 4), LITERAL_TABLE);
}

/** Goes on until it meets a symbol that the tables do not decode. */
function decodeListed(start: i32, end: i32): boolean {
  let out = outputAt;
  // `input` holds the `held` bits that come before the byte `next`. Above its lowest six bits, `held` is noise.
  let input = peek(cursor);
  let next = (cursor >> 3) + 7;
  let held = 56 - (cursor & 7);
  let entry = literalEntry(input);
  do {
    // The next entry is always looked up before this refill, so that neither waits for the other.
    input |= load<u64>(next, BLOCK) << (<u32>held);
    next += 7 - ((held >> 3) & 7);
    held |= 56;
    if (entry & Entry.Literal) {
      store<u8>(out++, entry >>> Entry.ValueShift);
      held -= entry;
      entry = literalEntry((input >>= <u32>entry));
      if (entry & Entry.Literal) {
        store<u8>(out++, entry >>> Entry.ValueShift);
        held -= entry;
        entry = literalEntry((input >>= <u32>entry));
        continue;
      }
    }
    if (entry & (Entry.Unlisted | Entry.EndOfBlock | Entry.Invalid)) break;
    // A literal, a length and a distance take at most 49 bits, which leaves enough to find the next entry.
    const length = valueOf(entry, input);
    const rest = input >> (<u32>entry);
    const far = load<i32>(((<i32>rest) << 2) & ((4 << DISTANCE_BITS) - 4), DISTANCE_TABLE);
    if (far & (Entry.Unlisted | Entry.Invalid)) break;
    held -= entry + far;
    entry = literalEntry((input = rest >> (<u32>far)));
    const from = out - valueOf(far, rest);
    if (from < start) return false;
    v128.store(out, v128.load(from));
    if (length > 16 || out - from < 16) repeat(out, out - from, length);
    out += length;
  } while (out <= end);
  cursor = 8 * next - (held & 63);
  outputAt = out;
  return true;
}

/** To the end of the block. */
function decodeSymbols(start: i32, end: i32): boolean {
  while (decodeListed(start, end) && outputAt <= end) {
    const entry = literals.search(<i32>peek(cursor));
    const length = valueOf(entry, peek(cursor));
    cursor += entry & 255;
    if (entry & (Entry.EndOfBlock | Entry.Invalid)) return (entry & Entry.EndOfBlock) !== 0;
    if (entry & Entry.Literal) {
      store<u8>(outputAt++, length);
      continue;
    }
    const far = distances.search(<i32>peek(cursor));
    const distance = valueOf(far, peek(cursor));
    cursor += far & 255;
    if (far & Entry.Invalid || distance > outputAt - start) return false;
    repeat(outputAt, distance, length);
    outputAt += length;
  }
  return false;
}

/** Copies the bytes from `distance` back, of which a long copy makes its own. It writes up to 32 bytes too many. */
function repeat(out: i32, distance: i32, length: i32): void {
  const end = out + length;
  if (distance >= 16) {
    do {
      v128.store(out, v128.load(out - distance));
      v128.store(out, v128.load(out - distance, 16), 16);
    } while ((out += 32) < end);
  } else {
    const unit = distance === 1 ? v128.load8_splat(out - 1) : v128.load(out - distance);
    const step = distance === 1 ? 16 : distance;
    do v128.store(out, unit);
    while ((out += step) < end);
  }
}
