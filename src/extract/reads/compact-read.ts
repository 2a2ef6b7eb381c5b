// A called read as a few 32-bit words: all that crosses between threads, and all that is kept while a mate is awaited.

export const enum Field {
  /** Words in the whole read. */
  Size = 0,
  /** A 64-bit hash of the name without its mate's number and, for a mate, of the read group. */
  HashLow = 1,
  HashHigh = 2,
  Contig = 3,
  Start = 4,
  End = 5,
  /** The bits below, and above `ReadFlag.WordsShift` the number of reference words that have calls. */
  Flags = 6,
  FirstWord = 7,
  MateStart = 8,
  /** How many notes there are. */
  Notes = 9,
  /**
   * Then two planes, interleaved: positions read as the convertible base, and as the converted one. At the partner base
   * of a CpG they mean changed and unchanged. Then the notes. Last, if either is needed, the name and the UMI,
   * each as its length and its bytes.
   */
  Calls = 10,
}

/** Why a read that reaches a site does not call it. */
export const enum Miss {
  LowQuality = 0,
  /** The base is neither the convertible nor the converted one. */
  OtherBase = 1,
  Gap = 2,
  /** The base is soft-clipped, and is the convertible one, or the converted one. */
  ClippedKept = 3,
  ClippedConverted = 4,
  Count = 5,
}

/**
 * A note is a word about one site of one read. Its low byte is the quality of the call, `Note.Missed` and a `Miss`, or
 * `Note.Allele` and 1 for a variant's other allele. The rest is the position, counted from the word before the read's first.
 */
export const enum Note {
  /** A call with no note has this quality: the highest that current sequencers give. */
  FullQuality = 37,
  Missed = 64,
  Allele = 128,
}

export const noteOn = (position: number, firstWord: number, code: number): number =>
  ((position - 32 * (firstWord - 1)) << 8) | code;
export const notedPosition = (note: number, firstWord: number): number => (note >>> 8) + 32 * (firstWord - 1);
export const notesAt = (words: Int32Array, at: number): number =>
  at + Field.Calls + 2 * (words[at + Field.Flags] >>> ReadFlag.WordsShift);

export const enum ReadFlag {
  Strand = 1,
  /** The strand rests on flags, or on a single base. */
  Guessed = 2,
  /** The bases show conversion of the other strand than the tag names. */
  Contradicted = 4,
  Paired = 8,
  ExpectsMate = 16,
  /** Its name is `*`, which says that it has none. */
  Unnamed = 32,
  /** Where BAM has them. */
  FirstOrLast = 0xc0,
  Last = 0x80,
  /** For a dropped read, which only its region's log takes: one more than its reason's index in `REGION_DROPS`. */
  Dropped = 0x700,
  DroppedShift = 8,
  /** Its mapping quality is 0. */
  Ambiguous = 0x800,
  /** Its notes may hold more than qualities. */
  Noted = 0x1000,
  WordsShift = 13,
}

/** A growing array of words. */
export class WordBuffer {
  words = new Int32Array(64);
  length = 0;

  /** Makes room for `count` more words, and gives the offset of the first. `words` may be replaced. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.words.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.words);
      this.words = larger;
    }
    return at;
  }

  push(value: number): void {
    const at = this.extend(1);
    this.words[at] = value;
  }

  append(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    this.words.set(values, at);
  }

  /** A copy of the content, after which the buffer is empty. */
  take(): Int32Array {
    const content = this.words.slice(0, this.length);
    this.length = 0;
    return content;
  }
}

/** Appends bytes as their number, and then four to a word. */
export function appendText(output: WordBuffer, bytes: Uint8Array, from: number, length: number): void {
  const at = output.extend(1 + ((length + 3) >> 2));
  const { words } = output;
  words[at] = length;
  for (let index = 0; index < length; index++) {
    words[at + 1 + (index >> 2)] =
      (index & 3 ? words[at + 1 + (index >> 2)] : 0) | (bytes[from + index] << (8 * index));
  }
}

const nameAt = (words: Int32Array, at: number): number => notesAt(words, at) + words[at + Field.Notes];

export function nameOf(words: Int32Array, at: number): string {
  const lengthAt = nameAt(words, at);
  return Buffer.from(words.buffer, words.byteOffset + 4 * (lengthAt + 1), words[lengthAt]).toString();
}

/** Empty if the read has none. */
export function umiOf(words: Int32Array, at: number): string {
  const lengthAt = nameAt(words, at) + 1 + ((words[nameAt(words, at)] + 3) >> 2);
  const codes = new Array<number>(words[lengthAt]);
  for (let index = 0; index < codes.length; index++)
    codes[index] = (words[lengthAt + 1 + (index >> 2)] >>> (8 * index)) & 255;
  return String.fromCharCode(...codes);
}
