// A genome of the size and shape of a human one, whose first chromosome starts with the demo's reference.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '../../dist/simulate/random.js';
import { cached, fromRoot, samtools } from './inputs.js';

const LINE_BASES = 60;
const BLOCK_LINES = 20_000;
/** In lines: 24 chromosomes of 250 million bases down to 8 million, and 3,000 scaffolds. */
const CONTIG_LINES = [
  ...Array.from({ length: 24 }, (_, at) => 4_166_667 - 175_000 * at),
  ...Array.from({ length: 3000 }, (_, at) => 20 + (at % 100)),
];

const wrapped = (bases) => bases.replace(new RegExp(`.{${LINE_BASES}}`, 'g'), '$&\n');

/** Gives the contigs' lines of a SAM header. */
function writeGenome(path) {
  const random = createRandom(1);
  // Half is in lower case, as repeats are.
  const base = (_, at) => (at % 600 < 300 ? 'ACGT' : 'acgt')[Math.floor(4 * random())];
  const filler = Array.from({ length: BLOCK_LINES * LINE_BASES }, base).join('');
  const [title, ...demo] = readFileSync(fromRoot('data/demo.fa'), 'latin1').split('\n');
  const opening = Buffer.from(wrapped((demo.join('') + filler).slice(0, filler.length)));
  const block = Buffer.from(wrapped(filler));
  return CONTIG_LINES.map((lines, at) => {
    const name = at === 0 ? title.slice(1) : `contig${at}`;
    appendFileSync(path, `>${name}\n`);
    for (let done = 0; done < lines; done += BLOCK_LINES)
      appendFileSync(path, (at + done === 0 ? opening : block).subarray(0, (lines - done) * (LINE_BASES + 1)));
    return `@SQ\tSN:${name}\tLN:${lines * LINE_BASES}\n`;
  });
}

/** The demo against the indexed genome, sorted, as `bam` and `cram`. */
export async function demoInGenome() {
  const folder = await cached('genome', (path) => {
    mkdirSync(path);
    const [fasta, sam] = ['genome.fa', 'demo.sam'].map((name) => join(path, name));
    writeFileSync(sam, writeGenome(fasta).join('') + samtools('view', fromRoot('data/demo.bam')));
    samtools('faidx', fasta);
    for (const format of ['bam', 'cram'])
      samtools('sort', '--reference', fasta, '-o', join(path, `demo.${format}`), sam);
  });
  const files = { reference: join(folder, 'genome.fa'), regions: fromRoot('data/demo.bed') };
  return { bam: { ...files, bam: join(folder, 'demo.bam') }, cram: { ...files, bam: join(folder, 'demo.cram') } };
}
