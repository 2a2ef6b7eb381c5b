import type { Alignment } from '../formats/alignments/encode.js';
import { Flag } from '../formats/alignments/record.js';
import { PRIMER_BASES } from './amplicons.js';
import type { Amplicon } from './amplicons.js';
import { patternSampler } from './truth.js';

export interface ReadSimulation {
  /** Pairs for each amplicon. */
  fragments: number;
  epsilon: number;
  /** The chance that one read shows a given other base; a base is wrong three times as often. */
  eta: number;
}

/** Each mate covers this share of its amplicon, so that the two overlap in the middle. */
const READ_SHARE = 0.6;
const QUALITY = 37;

/** A molecule after conversion and amplification. Primers are synthetic, so they are always fully converted. */
function convert(
  template: string,
  amplicon: Amplicon,
  pattern: string,
  epsilon: number,
  random: () => number,
): string[] {
  const [convertible, converted] = amplicon.bottomStrand ? 'GA' : 'CT';
  const bases = Array.from(template, (base, offset) => {
    const inInsert = offset >= PRIMER_BASES && offset < template.length - PRIMER_BASES;
    return base !== convertible || (inInsert && random() < epsilon) ? base : converted;
  });
  amplicon.sites.forEach((site, index) => {
    if (pattern[index] === '1') bases[site + Number(amplicon.bottomStrand)] = convertible;
  });
  return bases;
}

function sequence(bases: readonly string[], eta: number, random: () => number): string {
  return bases.map((base) => (random() < 3 * eta ? 'ACGT'.replace(base, '')[Math.floor(3 * random())] : base)).join('');
}

/** Pairs with adjacent mates and Bismark's tags, all on the first contig. */
export function* simulateReads(
  reference: string,
  amplicons: readonly Amplicon[],
  { fragments, epsilon, eta }: ReadSimulation,
  random: () => number,
): Generator<Alignment> {
  let serial = 0;
  for (const amplicon of amplicons) {
    const { start, end, bottomStrand } = amplicon;
    const draw = patternSampler(amplicon.truth, random);
    const length = Math.ceil(READ_SHARE * (end - start));
    const qualities = new Uint8Array(length).fill(QUALITY);
    for (let fragment = 0; fragment < fragments; fragment++) {
      const molecule = convert(reference.slice(start, end), amplicon, draw(), epsilon, random);
      const name = `pair${++serial}`;
      for (const isFirst of [true, false]) {
        const isLeft = isFirst !== bottomStrand;
        const direction = isLeft ? Flag.MateReverse : Flag.Reverse;
        yield {
          name,
          flag: Flag.Paired | Flag.ProperPair | direction | (isFirst ? Flag.First : Flag.Last),
          contig: 0,
          start: isLeft ? start : end - length,
          mappingQuality: 42,
          cigar: `${length}M`,
          mateContig: 0,
          mateStart: isLeft ? end - length : start,
          templateLength: isLeft ? end - start : start - end,
          bases: sequence(isLeft ? molecule.slice(0, length) : molecule.slice(-length), eta, random),
          qualities,
          tags: [`XR:Z:${isFirst ? 'CT' : 'GA'}`, `XG:Z:${bottomStrand ? 'GA' : 'CT'}`],
        };
      }
    }
  }
}
