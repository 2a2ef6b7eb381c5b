// A FASTA with all of a genome's contigs, and N wherever the bases do not matter. Bgzipped, it is quick to write at any size.
import { END_OF_FILE_BLOCK, deflateBlocks } from '../bgzf.js';
import type { Contig, Span } from '../coordinates.js';

const BLOCK_BASES = 0xff00;

/** The files' contents, by what follows the FASTA's name. It has no titles or line ends, so only its indexes tell the contigs apart. */
export function standInFasta(
  contigs: readonly Contig[],
  known: readonly Span[],
  basesOf: (span: Span) => string,
): Record<string, Buffer | string> {
  const blocks: Buffer[] = [];
  const blank = deflateBlocks(Buffer.alloc(BLOCK_BASES, 'N'));
  /** Adds room for one line of `length` bases, and gives its first block. */
  const addLine = (length: number): number => {
    const first = blocks.length;
    for (let added = 0; added <= length; added += BLOCK_BASES) blocks.push(blank);
    return first;
  };

  const firstBlocks = new Map<number, number>();
  for (const { contig, start, end } of known) {
    const first = firstBlocks.get(contig) ?? addLine(contigs[contig].length);
    firstBlocks.set(contig, first);
    for (let block = Math.floor(start / BLOCK_BASES); block * BLOCK_BASES < end; block++) {
      if (blocks[first + block] !== blank) continue;
      const bases = basesOf({ contig, start: block * BLOCK_BASES, end: (block + 1) * BLOCK_BASES });
      blocks[first + block] = deflateBlocks(Buffer.from(bases, 'latin1'), BLOCK_BASES, 1);
    }
  }
  // The contigs of which nothing is known share one line.
  const shared = addLine(
    contigs.reduce((most, { length }, at) => (firstBlocks.has(at) ? most : Math.max(most, length)), 0),
  );
  const fai = contigs.map(({ name, length }, at) => {
    const offset = (firstBlocks.get(at) ?? shared) * BLOCK_BASES;
    return `${name}\t${length}\t${offset}\t${length}\t${length + 1}\n`;
  });

  // A count, and then where each block but the first starts: in the file, and in its content.
  const gzi = Buffer.alloc(16 * blocks.length - 8);
  gzi.writeUIntLE(blocks.length - 1, 0, 6);
  for (let block = 1, offset = blocks[0].length; block < blocks.length; offset += blocks[block++].length) {
    gzi.writeUIntLE(offset, 16 * block - 8, 6);
    gzi.writeUIntLE(block * BLOCK_BASES, 16 * block, 6);
  }
  return { '': Buffer.concat([...blocks, END_OF_FILE_BLOCK]), '.fai': fai.join(''), '.gzi': gzi };
}
