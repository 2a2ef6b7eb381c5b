// How much of the source a sample holds.
import { sum } from '../base/summaries.js';
import { Z_95 } from '../base/wilson.js';
import { fTail, tCritical } from '../compare/statistics/distributions.js';
import { expectedOf, peopleOf, spreadOf } from './marker.js';
import { LEAST_REFERENCES, Score, rootOf, type Departures, type Evidence, type Side } from './score.js';

/** The coefficient of variation that the molecules on the wrong side of a cut are taken to have, if references are too few. */
const ASSUMED_SPREAD = 0.25;
/** PCR alone gives regions fractions that differ with about this coefficient of variation. */
const REGION_SPREAD = 0.25;

export interface Fraction {
  fraction: number;
  low: number;
  high: number;
  /** The chance that the regions would disagree as much as they do, if they all had one fraction but for PCR. */
  agreement: number;
}

/** The square of how far another sample of a reference, which is what is mixed, may lie from the known ones. */
function reachOf(score: Score, side: Side, { values, between }: Departures): number {
  if (values.length >= LEAST_REFERENCES) return tCritical(values.length - 1) ** 2 * between * (1 + 1 / values.length);
  // The cuts were chosen on these same molecules, so in every region their luck may run one way.
  const doubts = score.terms.map(({ marker, weight }) => {
    const spread = spreadOf(marker[side]);
    return weight * (ASSUMED_SPREAD * spread + Math.sqrt(spread / marker[side].molecules) / 2);
  });
  return Z_95 ** 2 * Math.max(between, sum(doubts) ** 2);
}

/** Pearson's χ² of the regions for each degree of freedom, if each may be off by a factor with this `spread`. */
function scatterOf({ terms }: Score, fraction: number, spread: number): number {
  const squares = terms.map(({ marker, molecules, signal }) => {
    const expected = expectedOf(marker, fraction);
    const uneven = expected.perBias ** 2 * (spread ** 2 + marker.bias.variance);
    const people = peopleOf(marker, expected.share, spread);
    return (signal - expected.signal) ** 2 / (expected.spread / molecules + expected.references + people + uneven) || 0;
  });
  return terms.length > 1 ? sum(squares) / (terms.length - 1) : 0;
}

/** The interval has every fraction that the score does not reject, as Wilson's does. Regions that scatter widen it. */
export function fractionOf(evidence: readonly Evidence[]): Fraction {
  const first = Score.of(evidence);
  const score = Score.of(
    evidence,
    rootOf((each) => first.value - first.at(each).expected),
  );
  const [negatives, positives] = [score.departures('negative'), score.departures('positive')];
  const [negative, positive] = [reachOf(score, 'negative', negatives), reachOf(score, 'positive', positives)];
  const fraction = rootOf((each) => score.value - score.at(each).expected - (1 - each) * Math.max(0, negatives.luck));
  const freedom = score.terms.length - 1;
  // Chance alone gives a scatter with this standard deviation.
  const scatter = Math.max(1, scatterOf(score, fraction, 0) - Math.sqrt(2 / freedom));
  const [centre, { conversion }] = [score.at(fraction).expected, score];
  const endAt = (side: number) =>
    rootOf((each) => {
      const { own, references, bias } = score.at(each);
      const expected = score.expectedUnder(each, side < 0 ? 'most' : 'least');
      const measured = Z_95 ** 2 * (scatter * (own + references) + bias);
      const reach = Math.sqrt(measured + (1 - each) ** 2 * negative + each ** 2 * positive);
      // A reference that is only assumed has no variance, and the search must still leave its end.
      const room = reach + (side < 0 ? conversion.made : conversion.taken) + Number.MIN_VALUE;
      return side * (each - fraction) < 0 ? side : centre - expected + side * room;
    });
  const agreement = freedom > 0 ? fTail(scatterOf(score, fraction, REGION_SPREAD), freedom, 1e6) : 1;
  return { fraction, low: endAt(-1), high: endAt(1), agreement };
}
