import { Cigar } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { Strand } from '../settings.js';

const [CODE_C, CODE_G] = [2, 4];

/**
 * Calls `visit` with each position that an insertion, deletion or skip parts from the base where its CpG partner would
 * be: the next base on the top strand, the one before on the bottom. An insertion that could as well be spelt outside
 * the pair, as in a run of one base, parts nothing. `referenceCode` gives the base for which `=` stands.
 */
export function visitPartedPositions(
  record: RecordCursor,
  strand: number,
  referenceCode: (position: number) => number,
  visit: (position: number) => void,
): void {
  let position = record.start;
  let offset = 0;
  let lastPosition = -1;
  let lastOffset = -1;
  for (let index = 0; index < record.cigarLength; index++) {
    const kind = record.operation(index) & 15;
    const length = record.operation(index) >>> 4;
    if ((Cigar.ConsumesBoth >> kind) & 1 && length > 0) {
      const onlyInserted = position === lastPosition + 1;
      if (lastOffset >= 0 && (!onlyInserted || offset !== lastOffset + 1)) {
        const left = record.base(lastOffset) || referenceCode(lastPosition);
        const right = record.base(offset) || referenceCode(position);
        const [firstInserted, lastInserted] = [record.base(lastOffset + 1), record.base(offset - 1)];
        const isTop = strand === Strand.Top;
        const movable = isTop
          ? firstInserted === CODE_G || lastInserted === left
          : lastInserted === CODE_C || firstInserted === right;
        if (!onlyInserted || !movable) visit(isTop ? lastPosition : position);
      }
      lastPosition = position + length - 1;
      lastOffset = offset + length - 1;
    }
    if ((Cigar.ConsumesRead >> kind) & 1) offset += length;
    if ((Cigar.ConsumesReference >> kind) & 1) position += length;
  }
}
