// Reads with a default for everything, so that a test states only what it is about.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bamBytes } from '../../src/formats/alignments/bam-writer.js';
import { extractCounts } from '../../src/index.js';
import { newFolder } from './workspace.js';

/** 20 bases with non-CpG cytosines on both strands, and no CpG even when repeated. */
const FILLER = 'ATCATTGACTATGGTACCTA';

/** 400 bases, with CpGs at `SITES`. */
export const SITES = [110, 130, 150, 170];
export const REFERENCE = withCpGs(FILLER.repeat(20), SITES);
export const BED = 'chr1\t100\t200\tamp\n';

export function withCpGs(sequence, sites) {
  return sites.reduce((text, site) => `${text.slice(0, site)}CG${text.slice(site + 2)}`, sequence);
}

let serial = 0;

/**
 * A converted read. `pattern` gives the state of the CpGs at `sites`; `edits` replaces the base at reference positions
 * and `qualityAt` its quality; `inserted` fills insertions and soft clips; `retained` leaves all cytosines as they are.
 */
export function read(fields = {}) {
  const {
    start = 100,
    length = 100,
    cigar = `${length}M`,
    strand = 'top',
    reference = REFERENCE,
    sites = SITES,
  } = fields;
  const { pattern = '', edits = {}, qualityAt = {}, inserted = 'A', retained = false } = fields;
  const [convertible, converted] = strand === 'top' ? 'CT' : 'GA';
  const isMethylated = (position) => pattern[sites.indexOf(strand === 'top' ? position : position - 1)] === '1';
  const bases = [];
  const qualities = [];
  let position = start;
  for (const [, count, operation] of cigar.matchAll(/(\d+)(\D)/g)) {
    for (let step = 0; step < count; step++) {
      if ('M=X'.includes(operation)) {
        const base = reference[position];
        bases.push(edits[position] ?? (base !== convertible || retained || isMethylated(position) ? base : converted));
      }
      if ('IS'.includes(operation)) bases.push(inserted);
      if ('M=XIS'.includes(operation)) qualities.push(('IS'.includes(operation) ? 40 : qualityAt[position]) ?? 40);
      if ('M=XDN'.includes(operation)) position++;
    }
  }
  return {
    name: `read${++serial}`,
    flag: strand === 'top' ? 0 : 16,
    contig: 0,
    start,
    mappingQuality: 40,
    cigar,
    mateContig: -1,
    mateStart: -1,
    templateLength: 0,
    bases: bases.join(''),
    qualities,
    tags: [`XG:Z:${convertible}${converted}`],
    ...fields,
  };
}

/** Two mates that overlap in 140..160. `left` and `right` hold what applies to one of them only. */
export function pair({ left = {}, right = {}, ...both } = {}) {
  const name = `pair${++serial}`;
  const [leftFlag, rightFlag] = both.strand === 'bottom' ? [163, 83] : [99, 147];
  const first = read({ name, flag: leftFlag, start: 100, length: 60, ...both, ...left });
  const second = read({ name, flag: rightFlag, start: 140, length: 60, ...both, ...right });
  return [
    { ...first, mateContig: second.contig, mateStart: second.start },
    { ...second, mateContig: first.contig, mateStart: first.start },
  ];
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();

export function headerFor(contigs, extraLines = '') {
  const list = Object.entries(contigs).map(([name, bases]) => ({ name, length: bases.length }));
  const lines = list.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}\n`);
  return { text: `@HD\tVN:1.6\n${lines.join('')}${extraLines}`, contigs: list };
}

export const fastaText = (contigs) =>
  Object.entries(contigs)
    .map(([name, bases]) => `>${name}\n${bases.replace(/.{1,60}/g, '$&\n')}`)
    .join('');

export function samText(reads, header = headerFor({ chr1: REFERENCE })) {
  const contig = (index) => header.contigs[index]?.name ?? '*';
  const lines = reads.map((r) => {
    const qualities = r.qualities?.length ? String.fromCharCode(...r.qualities.map((score) => score + 33)) : '*';
    const position = [contig(r.contig), r.start + 1, r.mappingQuality, r.cigar];
    const mate = [contig(r.mateContig), r.mateStart + 1, r.templateLength];
    return `${[r.name, r.flag, ...position, ...mate, r.bases || '*', qualities, ...r.tags].join('\t')}\n`;
  });
  return header.text + lines.join('');
}

/** Writes a BAM, a reference and a BED, and gives the options that name them. */
export function inputs(reads, { contigs = { chr1: REFERENCE }, bed = BED, headerLines, blockBytes } = {}) {
  const folder = newFolder();
  const paths = {
    bam: join(folder, 'reads.bam'),
    reference: join(folder, 'ref.fa'),
    regions: join(folder, 'amplicons.bed'),
  };
  writeFileSync(paths.bam, Buffer.concat([...bamBytes(headerFor(contigs, headerLines), reads.flat(), blockBytes)]));
  writeFileSync(paths.reference, fastaText(contigs));
  writeFileSync(paths.regions, bed);
  return { ...paths, threads: 1 };
}

export const countsOf = (region) => Object.fromEntries(region.patterns.map(({ pattern, count }) => [pattern, count]));

/** Extracts `reads`, which have no primers, keeping sites in the pattern however few call them. `counts` are those of the first region. */
export async function extracted(reads, { contigs, bed, headerLines, blockBytes, ...options } = {}) {
  const result = await extractCounts({
    ...inputs(reads, { contigs, bed, headerLines, blockBytes }),
    minSiteCoverage: 0,
    primerLength: 0,
    ...options,
  });
  return { ...result, region: result.regions[0], counts: countsOf(result.regions[0]) };
}
