// Each region's molecules and spread of ε: its own figures, drawn towards the sample's as far as they are thin.
import type { Families } from './barcode-matches.js';
import { ENOUGH_FAMILIES } from './families.js';
import type { Variation } from './variation.js';

export interface MoleculeEvidence extends Families, Variation {}

export interface Sharing {
  /** Fragments over molecules; 1 where it is not known. */
  designEffect: number;
  source: 'region' | 'sample' | 'unknown';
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

function designEffectOf({ designEffect: own, evidence, depth }: MoleculeEvidence, kinship: number): number {
  if (Number.isNaN(kinship)) return evidence > 0 ? own : 1;
  const [expected, trust] = [1 + kinship * depth, evidence / (evidence + SAMPLE_FAMILIES)];
  // Of the arithmetic and the geometric mean, the one nearer to the region's own: amplicons can differ tenfold.
  return own > expected ? expected + trust * (own - expected) : expected * (own / expected) ** trust;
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
export function sharingIn(all: readonly MoleculeEvidence[]): (region: MoleculeEvidence) => Sharing {
  const kinship = sampleKinship(all);
  const spreads = all.map((region) => ownSpread(region, designEffectOf(region, kinship)));
  const positions = spreads.reduce((sum, { weight }) => sum + weight, 0);
  const pooled =
    positions < LEAST_POSITIONS ? NaN : spreads.reduce((sum, { value, weight }) => sum + value * weight, 0) / positions;
  return (region) => {
    const designEffect = designEffectOf(region, kinship);
    const { value, weight } = ownSpread(region, designEffect);
    const squared = (value * weight + pooled * SAMPLE_POSITIONS) / (weight + SAMPLE_POSITIONS);
    const isOwn =
      region.evidence >= SAMPLE_FAMILIES || (region.evidence > 0 && Number.isNaN(kinship) && designEffect > 2);
    const source = isOwn ? 'region' : Number.isNaN(kinship) ? 'unknown' : 'sample';
    return { designEffect: source === 'unknown' ? 1 : designEffect, source, spread: Math.sqrt(Math.max(0, squared)) };
  };
}
