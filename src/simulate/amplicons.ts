import type { TruePattern } from './truth.js';

export const CONTIG_NAME = 'simulated';
export const PRIMER_BASES = 24;
const SPACER_BASES = 500;
const LEAST_INSERT_BASES = 200;
const INSERT_BASES_A_SITE = 6;

export interface TrueRegion {
  name: string;
  truth: readonly TruePattern[];
  /** Present where the region has a second allele: the same patterns, with its frequencies. */
  altTruth?: readonly TruePattern[];
}

export interface Amplicon {
  name: string;
  start: number;
  end: number;
  bottomStrand: boolean;
  /** The offset of each CpG's C from `start`. */
  sites: number[];
  truth: readonly TruePattern[];
  /** An A that half of the molecules have as T, which conversion leaves readable on both strands, and their truth. */
  variant?: { offset: number; truth: readonly TruePattern[] };
}

/** Random bases with no CpG, nor a G at the start that could complete one. */
function randomBases(random: () => number, length: number): string[] {
  const bases: string[] = [];
  while (bases.length < length) {
    const base = 'ACGT'[Math.floor(4 * random())];
    if (base !== 'G' || (bases.at(-1) ?? 'C') !== 'C') bases.push(base);
  }
  return bases;
}

/** A contig with an amplicon for each distribution, on alternate strands, and CpGs only at the amplicons' sites. */
export function layOutAmplicons(
  regions: readonly TrueRegion[],
  random: () => number,
): { reference: string; amplicons: Amplicon[] } {
  let reference = randomBases(random, SPACER_BASES).join('');
  const amplicons = regions.map(({ name, truth, altTruth }, index) => {
    const count = truth[0].pattern.length;
    const insert = Math.max(LEAST_INSERT_BASES, INSERT_BASES_A_SITE * count);
    const bases = randomBases(random, insert + 2 * PRIMER_BASES);
    const slot = Math.floor(insert / count);
    const sites = Array.from(
      { length: count },
      (_, site) => PRIMER_BASES + site * slot + Math.floor((slot - 2) * random()),
    );
    for (const site of sites) bases.splice(site, 2, 'C', 'G');
    const start = reference.length;
    reference += bases.join('') + randomBases(random, SPACER_BASES).join('');
    const variant = altTruth && { offset: bases.indexOf('A', bases.length / 3), truth: altTruth };
    return { name, start, end: start + bases.length, bottomStrand: index % 2 === 1, sites, truth, variant };
  });
  return { reference, amplicons };
}
