// The parts of a compact read that lie behind its fixed fields.
import { Field, ReadFlag } from '../../kernel/layout/compact-read.js';

export const notedPosition = (note: number, firstWord: number): number => (note >>> 8) + 32 * (firstWord - 1);
export const notesAt = (words: Int32Array, at: number): number =>
  at + Field.Calls + 2 * (words[at + Field.Flags] >>> ReadFlag.WordsShift);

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
