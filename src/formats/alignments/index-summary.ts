// What a BAI (SAM specification, section 5.2) or CSI says of its BAM as a whole. @gmod/bam does not expose this.
import type { RecordTotals } from './file.js';

/** A place in a BGZF file: the file offset of a block, and an offset in its inflated bytes. */
export interface VirtualOffset {
  block: number;
  data: number;
}

export const compareOffsets = (a: VirtualOffset, b: VirtualOffset): number => a.block - b.block || a.data - b.data;

export interface IndexSummary {
  format: 'BAI' | 'CSI';
  /** For each contig, where its records start and end; undefined if it has none. */
  extents: ({ from: VirtualOffset; to: VirtualOffset } | undefined)[];
  /** Undefined where the index omits these optional counts. */
  totals?: RecordTotals;
}

/** Walks the inflated bytes of an index, and throws where they are not one. */
export function summariseIndex(bytes: Buffer): IndexSummary {
  const magic = bytes.toString('latin1', 0, 4);
  if (magic !== 'BAI\x01' && magic !== 'CSI\x01') throw new Error('it is neither BAI nor CSI');
  const format = magic === 'BAI\x01' ? 'BAI' : 'CSI';
  let at = 4;
  const skip = (length: number): number => {
    if (at + length > bytes.length) throw new Error('it is cut off');
    return (at += length) - length;
  };
  const word = (): number => bytes.readUInt32LE(skip(4));
  const long = (): number => word() + word() * 2 ** 32;
  const offset = (): VirtualOffset => ({ data: bytes.readUInt16LE(skip(2)), block: bytes.readUIntLE(skip(6), 6) });

  let depth = 5;
  if (format === 'CSI') {
    word();
    depth = word();
    if (depth > 9) throw new Error('it has too many levels');
    skip(word());
  }
  const countsBin = (8 ** (depth + 1) - 1) / 7 + 1;
  const extents: IndexSummary['extents'] = [];
  const totals = { mapped: 0, unmapped: 0 };
  let counted = true;
  for (let contigs = word(); contigs > 0; contigs--) {
    let extent: IndexSummary['extents'][number];
    let hasCounts = false;
    for (let bins = word(); bins > 0; bins--) {
      const bin = word();
      if (format === 'CSI') skip(8);
      const chunks = word();
      if (bin === countsBin) {
        skip(16);
        totals.mapped += long();
        totals.unmapped += long();
        hasCounts = true;
        continue;
      }
      for (let chunk = 0; chunk < chunks; chunk++) {
        const [from, to] = [offset(), offset()];
        extent ??= { from, to };
        if (compareOffsets(from, extent.from) < 0) extent.from = from;
        if (compareOffsets(to, extent.to) > 0) extent.to = to;
      }
    }
    if (format === 'BAI') skip(8 * word());
    if (extent && !hasCounts) counted = false;
    extents.push(extent);
  }
  if (at + 8 <= bytes.length) totals.unmapped += long();
  return { format, extents, totals: counted ? totals : undefined };
}
