// Each region's molecules and spread of ε: its own figures, drawn towards the sample's as far as they are thin.
import type { Families } from './barcode-matches.js';
import { ENOUGH_FAMILIES } from './families.js';
import { mostCopies, type Variation } from './variation.js';

export interface MoleculeEvidence extends Families, Variation {}

export interface Sharing {
  /** Fragments over molecules; 1 where it is not known. */
  designEffect: number;
  source: 'umi' | 'region' | 'sample' | 'unknown';
  /** The coefficient of variation of ε between positions; NaN where it is not known. */
  spread: number;
}

/** The weight of the sample's figures in a region's, in families and in well-measured positions. */
const SAMPLE_FAMILIES = 1;
const SAMPLE_POSITIONS = 40;
/** Sampling noise, as a squared coefficient of variation, at which a position says a quarter of what it could. */
const TOLERABLE_NOISE = 0.5;
/** Fewer well-measured positions in the whole sample say nothing of the spread. */
const LEAST_POSITIONS = 5;
const MOST_SPREAD = 2;
/** Amplicons of one sample do not differ this much in ε. */
const DROPOUT_RATIO = 5;
/** Calls from which a region has a full say in the typical ε. */
const TYPICAL_CALLS = 10_000;

function weightedMedian(entries: readonly { value: number; weight: number }[]): number {
  const sorted = entries.filter(({ weight }) => weight > 0).sort((a, b) => a.value - b.value);
  let rest = sorted.reduce((sum, { weight }) => sum + weight, 0) / 2;
  return sorted.find(({ weight }) => (rest -= weight) <= 0)?.value ?? NaN;
}

/**
 * The chance that two fragments share a template. Amplicons of one sample start from about as many templates, whatever
 * their depth. Where regions are thin a median would be 0, so they are pooled, without those far above the median.
 */
function sampleKinship(all: readonly MoleculeEvidence[]): number {
  const informative = all.filter(({ evidence, depth }) => evidence > 0 && depth > 0);
  const kinship = ({ designEffect, depth }: MoleculeEvidence): number => (designEffect - 1) / depth;
  const weightOf = ({ evidence }: MoleculeEvidence): number => Math.min(evidence, 10 * ENOUGH_FAMILIES);
  const median = weightedMedian(informative.map((region) => ({ value: kinship(region), weight: weightOf(region) })));
  let [copies, exposure, families] = [0, 0, 0];
  for (const region of informative) {
    if (region.designEffect > 4 * (1 + median * region.depth)) continue;
    const fragments = weightOf(region) * region.designEffect;
    copies += fragments * (region.designEffect - 1);
    exposure += fragments * region.depth;
    families += region.evidence;
  }
  return families >= SAMPLE_FAMILIES ? copies / exposure : NaN;
}

/** What the regions of a sample have in common. */
interface Typical {
  kinship: number;
  epsilon: number;
}

/**
 * An amplicon that all but dropped out may have no template with a failure. It then lacks the failures that the sample's ε
 * would give many, and has about as many templates as it takes to get one.
 */
function dropoutCopies({ evidence, positions, depth, retention, epsilon }: MoleculeEvidence, typical: Typical): number {
  const errors = retention - epsilon;
  const most =
    epsilon +
    errors / 5 +
    2 * Math.sqrt((retention * (1 + (typical.kinship || 0) * depth) + 1 / (positions * depth)) / (positions * depth));
  const isBarren =
    evidence < ENOUGH_FAMILIES && epsilon < typical.epsilon / DROPOUT_RATIO && most < typical.epsilon / 2;
  return isBarren ? Math.max(1, Math.min(depth, depth * typical.epsilon * positions)) : 0;
}

function familiesOf(region: MoleculeEvidence, typical: Typical): Omit<Sharing, 'spread'> {
  const { designEffect: own, evidence, depth } = region;
  const dropout = dropoutCopies(region, typical);
  if (dropout > own) return { designEffect: dropout, source: 'region' };
  if (Number.isNaN(typical.kinship)) {
    const isTold = evidence >= SAMPLE_FAMILIES || (evidence > 0 && own > 2);
    return isTold ? { designEffect: own, source: 'region' } : { designEffect: 1, source: 'unknown' };
  }
  const expected = Math.min(1 + typical.kinship * depth, mostCopies(region));
  const trust = evidence / (evidence + SAMPLE_FAMILIES);
  // Of the arithmetic and the geometric mean, the one nearer to the region's own: amplicons can differ tenfold.
  const designEffect = own > expected ? expected + trust * (own - expected) : expected * (own / expected) ** trust;
  return { designEffect, source: evidence >= SAMPLE_FAMILIES ? 'region' : 'sample' };
}

/** The squared spread that the families leave unexplained, and the well-measured positions that it is worth. */
function ownSpread({ positions, depth, retention, epsilon, variance }: Variation, designEffect: number) {
  if (!(epsilon > 0)) return { value: 0, weight: 0 };
  const fromFamilies = (epsilon * (designEffect - 1)) / depth;
  const noise = (retention / depth + fromFamilies) / epsilon ** 2;
  const value = Math.min((variance - fromFamilies) / epsilon ** 2, MOST_SPREAD ** 2);
  return { value, weight: positions / (1 + noise / TOLERABLE_NOISE) ** 2 };
}

/** Gives the function that settles a region's figures, given the evidence of all regions of the sample. */
export function sharingIn(all: readonly MoleculeEvidence[], hasUmis = false): (region: MoleculeEvidence) => Sharing {
  const epsilons = all.map(({ epsilon, positions, depth }) => ({
    value: epsilon,
    weight: Math.min(1, (positions * depth) / TYPICAL_CALLS),
  }));
  const typical = { kinship: sampleKinship(all), epsilon: weightedMedian(epsilons) };
  const familiesIn = (region: MoleculeEvidence): Omit<Sharing, 'spread'> =>
    hasUmis ? { designEffect: 1, source: 'umi' } : familiesOf(region, typical);
  const spreads = all.map((region) => ownSpread(region, familiesIn(region).designEffect));
  const positions = spreads.reduce((sum, { weight }) => sum + weight, 0);
  const pooled =
    positions < LEAST_POSITIONS ? NaN : spreads.reduce((sum, { value, weight }) => sum + value * weight, 0) / positions;
  return (region) => {
    const families = familiesIn(region);
    const { value, weight } = ownSpread(region, families.designEffect);
    const squared = (value * weight + pooled * SAMPLE_POSITIONS) / (weight + SAMPLE_POSITIONS);
    return { ...families, spread: Math.sqrt(Math.max(0, squared)) };
  };
}
