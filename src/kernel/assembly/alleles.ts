// Notes which allele a read shows at each variant.
import { Note } from '../layout/compact-read.js';
import { AlleleBit, SpanField } from '../layout/interface.js';
import { newWords, WordList, Words } from './memory.js';
import { READ_PLANES, row } from './read-planes.js';
import * as record from './record.js';
import { firstWord } from './reference-rows.js';
import { noteOn } from './site-notes.js';
import { SpanTable } from './spans.js';

let variants = new SpanTable(newWords(0), 0);

export function setVariants(rows: Words, count: i32): void {
  variants = new SpanTable(rows, count);
}

/** Gives whether there is any note. */
export function addAlleles(strand: i32, output: WordList): boolean {
  const before = output.length;
  for (let at = variants.seek(record.contig, record.start); variants.reaches(at, record.contig, record.end); at++) {
    const position = variants.field(at, SpanField.Start);
    const shown = variants.field(at, SpanField.Value) >> (strand * AlleleBit.Strand);
    for (let plane = 0; plane < READ_PLANES; plane++) {
      if (((row((position >> 5) - firstWord)[plane] >>> position) & 1) === 0) continue;
      for (let allele = 0; allele < 2; allele++) {
        if ((shown >> (plane * AlleleBit.Plane + allele * AlleleBit.Allele)) & 1)
          output.push(noteOn(position, Note.Allele + allele));
      }
    }
  }
  return output.length > before;
}
