// Amplicons of one sample start from about as many templates. A region has the sample's, unless its reads contradict that.
import { sum } from '../../base/summaries.js';
import { CONTRADICTION, contradiction, familySizeOf, residualAt, scoreAt, type Matches } from './matches.js';
import { spreadIn, type Variation } from './spread.js';

export interface MoleculeEvidence extends Variation {
  matches: Matches[];
  /** The design effect if all fragments with the same ends were copies. Infinite where ends say nothing. */
  mostByEnds: number;
}

export interface Sharing {
  /** Fragments over molecules; 1 where it is not known. */
  designEffect: number;
  source: 'umi' | 'region' | 'sample' | 'unknown';
  /** The coefficient of variation of ε between positions; NaN where it is not known. */
  spread: number;
}

/** Standard errors at which a question that is asked once is settled. */
const SETTLED = 2;
/** A design effect is known if it is within this factor. */
const KNOWN_WITHIN = 2;
/** Amplicons of one sample differ in templates by this coefficient of variation, and in ε by less than this factor. */
const REGION_SPREAD = 0.5;
const EPSILON_RATIO = 5;
/** UMI families to a molecule from which they count as split. */
const SPLIT_FAMILIES = 1.25;

function weightedMedian(entries: readonly { value: number; weight: number }[]): number {
  const sorted = entries.filter(({ weight }) => weight > 0).sort((a, b) => a.value - b.value);
  let rest = sum(sorted.map(({ weight }) => weight)) / 2;
  return sorted.find(({ weight }) => (rest -= weight) <= 0)?.value ?? NaN;
}

/** The chance that two fragments share a template, from the regions that do not lie far above it; NaN if they cannot tell. */
function kinshipOf(all: readonly MoleculeEvidence[]): number {
  const informative = all.filter(({ matches, depth }) => matches.length > 0 && depth > 0);
  let usual = informative;
  let kinship = weightedMedian(
    usual.map(({ matches, depth }) => ({ value: (familySizeOf(matches) - 1) / depth, weight: depth })),
  );
  for (let round = 0; round < 8 && usual.length > 0; round++) {
    let [unexplained, slope] = [0, 0];
    usual = informative.filter(({ matches, depth }) => {
      const copies = kinship * depth;
      if (scoreAt(matches, 1 + (1 + CONTRADICTION * REGION_SPREAD) * copies) > CONTRADICTION) return false;
      const { residual, exposure, families, noise } = residualAt(matches, 1 + copies);
      const weight = (exposure * depth) / (families + noise + (REGION_SPREAD * copies * exposure) ** 2);
      unexplained += weight * residual;
      slope += weight * exposure * depth;
      return true;
    });
    kinship = Math.max(0, kinship + (unexplained / slope || 0));
  }
  const pooled = usual.flatMap(({ matches }) => matches);
  if (contradiction(pooled, 1) > SETTLED) return kinship;
  return contradiction(pooled, KNOWN_WITHIN) < -SETTLED ? 0 : NaN;
}

/**
 * An amplicon that all but dropped out may have no template with a failure, and so no barcode. It then lacks the failures
 * that the sample's ε would give, and has at most about as many templates as it takes to get one.
 */
function copiesWithoutFailures(
  { positions, depth, retention, epsilon }: Variation,
  usual: number,
  expected: number,
  limit: number,
): number {
  const [calls, errors] = [positions * depth, retention - epsilon];
  const isBarren = epsilon < usual / EPSILON_RATIO && epsilon + errors / EPSILON_RATIO < usual / KNOWN_WITHIN;
  const isSure = usual - epsilon > limit * Math.sqrt((usual * expected + errors) / calls);
  return isBarren && isSure ? Math.min(depth, calls * usual) : 0;
}

function familiesIn(all: readonly MoleculeEvidence[]): (region: MoleculeEvidence) => Omit<Sharing, 'spread'> {
  const kinship = kinshipOf(all);
  const epsilon = weightedMedian(
    all.map(({ epsilon, positions, depth }) => ({ value: epsilon, weight: Math.sqrt(positions * depth) })),
  );
  // Copies that were sheared after PCR have other ends too. The barcodes then show far more of them than the ends do.
  const shown = all.filter(({ mostByEnds }) => mostByEnds < Infinity);
  const isSheared = sum(shown.map(({ depth, mostByEnds }) => 1 + kinship * depth - KNOWN_WITHIN * mostByEnds)) > 0;
  // Among many regions some lie far out by chance, and too many molecules are the worse mistake.
  const limit = Math.sqrt(SETTLED ** 2 + 2 * Math.log(all.length));
  return (region) => {
    const { depth, matches } = region;
    const expected = 1 + (kinship || 0) * depth;
    const score = contradiction(matches, expected);
    const hasFewer = expected > 1 && score < -limit;
    const barren = hasFewer ? 0 : copiesWithoutFailures(region, epsilon, expected, limit);
    const isOwn = score > SETTLED || hasFewer || barren > expected;
    const most = isSheared ? Infinity : region.mostByEnds;
    if (!isOwn && Number.isNaN(kinship))
      return most <= KNOWN_WITHIN ? { designEffect: most, source: 'region' } : { designEffect: 1, source: 'unknown' };
    const designEffect = isOwn ? Math.max(familySizeOf(matches), barren) : expected;
    const source = isOwn || most < designEffect || all.length === 1 ? 'region' : 'sample';
    return { designEffect: Math.min(designEffect, most), source };
  };
}

/** A UMI family is a molecule, unless the families share their failures as only copies do. */
function umiFamiliesIn(all: readonly MoleculeEvidence[]): ReturnType<typeof familiesIn> {
  const areCopies = (matches: readonly Matches[]): boolean => contradiction(matches, SPLIT_FAMILIES) > CONTRADICTION;
  const isSampleSplit = areCopies(all.flatMap(({ matches }) => matches));
  const familiesOf = familiesIn(all);
  return (region) => {
    const shown = isSampleSplit || areCopies(region.matches) ? familiesOf(region) : undefined;
    return shown && shown.designEffect > SPLIT_FAMILIES ? shown : { designEffect: 1, source: 'umi' };
  };
}

/** Gives the function that settles a region's figures, given the evidence of all regions of the sample. */
export function sharingIn(all: readonly MoleculeEvidence[], hasUmis = false): (region: MoleculeEvidence) => Sharing {
  const familiesOf = hasUmis ? umiFamiliesIn(all) : familiesIn(all);
  const spreadOf = spreadIn(all, (region) => familiesOf(region).designEffect);
  return (region) => ({ ...familiesOf(region), spread: spreadOf(region) });
}
