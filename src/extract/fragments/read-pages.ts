import { DataError } from '../../base/errors.js';
import { Field } from '../../kernel/layout/compact-read.js';
import { WordBuffer } from '../word-buffer.js';

const enum Page {
  Shift = 20,
  Words = 1 << Shift,
  /** Addresses are 32 bits. */
  Most = 1 << (32 - Shift),
}

export const offsetOf = (address: number): number => address & (Page.Words - 1);

/** Keeps compact reads in pages of words, which never move. No read has address 0. */
export class ReadPages {
  private readonly pages = [new Int32Array(Page.Words)];
  private used = 1;
  /** By size, the first of a chain of places that are free again. Each has the next one's address in `Field.HashHigh`. */
  private readonly vacant = new WordBuffer();

  pageOf(address: number): Int32Array {
    return this.pages[address >>> Page.Shift];
  }

  keep(words: Int32Array, at: number): number {
    const size = words[at + Field.Size];
    const address = this.allocate(size);
    const page = this.pageOf(address);
    const offset = offsetOf(address);
    for (let index = 0; index < size; index++) page[offset + index] = words[at + index];
    return address;
  }

  /** All but the read's `Field.HashHigh` stays as it is until the next `keep`. */
  release(address: number): void {
    const page = this.pageOf(address);
    const size = page[offsetOf(address) + Field.Size];
    page[offsetOf(address) + Field.HashHigh] = this.vacant.words[size];
    this.vacant.words[size] = address;
  }

  private allocate(size: number): number {
    if (size >= this.vacant.length) this.vacant.extend(size + 1 - this.vacant.length);
    const reused = this.vacant.words[size];
    if (reused !== 0) {
      this.vacant.words[size] = this.pageOf(reused)[offsetOf(reused) + Field.HashHigh];
      return reused;
    }
    if (this.used + size > Page.Words) {
      if (this.pages.push(new Int32Array(Page.Words)) > Page.Most) {
        throw new DataError('Over 16 GB of reads are waiting for their mates. Group them with `samtools collate`.');
      }
      this.used = 0;
    }
    this.used += size;
    return ((this.pages.length - 1) << Page.Shift) | (this.used - size);
  }
}
