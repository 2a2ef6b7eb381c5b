import type { Alignment } from '../formats/alignments/encode.js';
import { Flag } from '../kernel/layout/bam.js';
import type { Amplicon } from './amplicons.js';
import { simulateProducts } from './products.js';
import type { ProductSimulation } from './settings.js';

export interface ReadSimulation extends ProductSimulation {
  /** The chance that one read shows a given other base; a base is wrong three times as often. */
  eta: number;
  /** Bases of UMI, which ends the name and fills RX. */
  umi: number;
}

/** Each mate covers this share of its amplicon, so that the two overlap in the middle. */
const READ_SHARE = 0.6;
const QUALITY = 37;

function sequence(bases: Buffer, eta: number, random: () => number): string {
  const read = Buffer.from(bases);
  for (let at = 0; at < read.length; at++) {
    if (random() < 3 * eta) read.write('ACGT'.replace(String.fromCharCode(read[at]), '')[Math.floor(3 * random())], at);
  }
  return read.toString('latin1');
}

/** Pairs with adjacent mates and Bismark's tags, all on the first contig. With templates, `zt` names a pair's, and `zc` marks a chimera. */
export function* simulateReads(
  reference: string,
  amplicons: readonly Amplicon[],
  settings: ReadSimulation,
  random: () => number,
): Generator<Alignment> {
  let serial = 0;
  for (const amplicon of amplicons) {
    const { start, end, bottomStrand } = amplicon;
    const length = Math.ceil(READ_SHARE * (end - start));
    const qualities = new Uint8Array(length).fill(QUALITY);
    const umis: Buffer[] = [];
    for (const { bases, template, isChimera } of simulateProducts(
      reference.slice(start, end),
      amplicon,
      settings,
      random,
    )) {
      const origin = settings.templates > 0 ? [`zt:i:${template}`, `zc:i:${Number(isChimera)}`] : [];
      if (settings.umi > 0)
        umis[template] ??= Buffer.from(
          Array.from({ length: settings.umi }, () => 'ACGT'[Math.floor(4 * random())]).join(''),
        );
      const umi = settings.umi > 0 ? [sequence(umis[template], settings.eta, random)] : [];
      const name = [`pair${++serial}`, ...umi].join(':');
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
          bases: sequence(isLeft ? bases.subarray(0, length) : bases.subarray(-length), settings.eta, random),
          qualities,
          tags: [
            `XR:Z:${isFirst ? 'CT' : 'GA'}`,
            `XG:Z:${bottomStrand ? 'GA' : 'CT'}`,
            ...origin,
            ...umi.map((text) => `RX:Z:${text}`),
          ],
        };
      }
    }
  }
}
