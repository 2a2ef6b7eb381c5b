// Follows molecules through conversion and PCR. A departure that is off draws no random number.
import { PRIMER_BASES } from './amplicons.js';
import type { Amplicon } from './amplicons.js';
import { randomFactor } from './random.js';
import type { ProductSimulation } from './settings.js';
import { patternSampler } from './truth.js';

/** A molecule that is sequenced. Its bases are in the reference's direction, and may be shared with others. */
export interface Product {
  bases: Buffer;
  template: number;
  isChimera: boolean;
}

const CYCLES = 30;
const EFFICIENCY = 0.8;
/** Once the pool is this many times the depth, two fragments seldom share a further ancestor. */
const POOL_SIZE = 4;
const LEAST_STRETCH = 30;
const TRANSITIONS: Record<string, string> = { A: 'G', G: 'A', C: 'T', T: 'C' };

/** Gives converted molecules. Primers are synthetic, so they are always fully converted. */
function converter(
  sequence: string,
  amplicon: Amplicon,
  settings: ProductSimulation,
  random: () => number,
): () => Buffer {
  const { epsilon, epsilonSpread, moleculeSpread, unconverted, loss } = settings;
  const [convertible, converted] = amplicon.bottomStrand ? 'GA' : 'CT';
  const blank = Buffer.from(sequence.replaceAll(convertible, converted));
  const kept = convertible.charCodeAt(0);
  const cytosines = Array.from(sequence.matchAll(new RegExp(convertible, 'g')), ({ index }) => index)
    .filter((offset) => offset >= PRIMER_BASES && offset < sequence.length - PRIMER_BASES)
    .map((offset) => ({ offset, rate: epsilon * randomFactor(random, epsilonSpread) }));
  const draw = patternSampler(amplicon.truth, random);
  const { variant } = amplicon;
  const drawAlt = variant && patternSampler(variant.truth, random);
  return () => {
    const isAlt = variant && drawAlt && random() < 0.5;
    const [bases, pattern, factor] = [
      Buffer.from(blank),
      (isAlt ? drawAlt : draw)(),
      randomFactor(random, moleculeSpread),
    ];
    if (isAlt) bases.write('T', variant.offset);
    const length = unconverted > 0 && random() < unconverted ? LEAST_STRETCH + 2 * random() * sequence.length : 0;
    const start = length > 0 ? LEAST_STRETCH - length + random() * (sequence.length + length - 2 * LEAST_STRETCH) : 0;
    for (const { offset, rate } of cytosines) {
      if (random() < rate * factor || (offset >= start && offset < start + length)) bases[offset] = kept;
    }
    amplicon.sites.forEach((site, index) => {
      const offset = site + Number(amplicon.bottomStrand);
      if (pattern[index] === '1') bases[offset] = loss > 0 && random() < loss ? blank[offset] : kept;
    });
    return bases;
  };
}

/** `bases` itself, or a copy with the transitions that strike the insert at `rate`. */
function copied(bases: Buffer, rate: number, random: () => number): Buffer {
  let copy = bases;
  for (
    let offset = PRIMER_BASES;
    rate > 0 && (offset += -Math.log(1 - random()) / rate) < bases.length - PRIMER_BASES;
  ) {
    if (copy === bases) copy = Buffer.from(bases);
    const at = Math.floor(offset);
    copy.write(TRANSITIONS[String.fromCharCode(copy[at])], at);
  }
  return copy;
}

export function* simulateProducts(
  sequence: string,
  amplicon: Amplicon,
  settings: ProductSimulation,
  random: () => number,
): Generator<Product> {
  const { chimeras, fragments, polymerase, templates } = settings;
  const convert = converter(sequence, amplicon, settings, random);
  const pool = Array.from({ length: templates }, (_, template) => ({ bases: convert(), template }));
  let cycles = 0;
  for (; templates > 0 && pool.length < POOL_SIZE * fragments; cycles++) {
    for (const { bases, template } of pool.slice())
      if (random() < EFFICIENCY) pool.push({ bases: copied(bases, polymerase, random), template });
  }
  const laterCopies = (Math.max(0, CYCLES - cycles) * EFFICIENCY) / (1 + EFFICIENCY);
  let serial = 0;
  const draw = (): (typeof pool)[number] =>
    templates > 0 ? pool[Math.floor(random() * pool.length)] : { bases: convert(), template: serial++ };
  for (let fragment = 0; fragment < fragments; fragment++) {
    const { bases, template } = draw();
    const isChimera = chimeras > 0 && random() < chimeras;
    const cut = isChimera ? PRIMER_BASES + Math.floor(random() * (bases.length - 2 * PRIMER_BASES)) : 0;
    const whole = isChimera ? Buffer.concat([bases.subarray(0, cut), draw().bases.subarray(cut)]) : bases;
    yield { bases: copied(whole, polymerase * laterCopies, random), template, isChimera };
  }
}
