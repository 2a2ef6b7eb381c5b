// With a = P(0 reads as 1) and b = P(1 reads as 0), u = (call − a) / (1 − a − b) is unbiased for a site's state. So are
// products of different sites' u, and every measure of a profile is made of those.
import { floats } from '../arrays.js';
import type { ErrorModel } from '../error-model.js';

/** The standard error that the correction may add, once it more than doubles the variance. */
const MOST_ADDED_ERROR = 0.05;

/** A product of indicators this small stays negligible however it continues. */
export const NEGLIGIBLE = 1e-12;

/** u, at 2 × site + the state read. */
export function unbiasedIndicators({ match }: ErrorModel): Float64Array {
  const indicators = floats(match.length);
  for (let call = 0; call < match.length; call++)
    indicators[call] = ((call & 1) - (1 - match[call & ~1])) / (match[call & ~1] + match[call | 1] - 1);
  return indicators;
}

/** The chance that a site in `state` reads as the other: a or b. */
export const errorAt = (indicators: Float64Array, site: number, state: number): number =>
  (state === 0 ? -indicators[2 * site] : indicators[2 * site + 1] - 1) /
  (indicators[2 * site + 1] - indicators[2 * site]);

/** Whether a product over `length` sites can be corrected without drowning in the noise of that. */
export function isCorrectable(indicators: Float64Array, length: number, fragments: number): boolean {
  let logInflation = 0;
  for (let site = 0; 2 * site < indicators.length; site++) {
    const ifZero = indicators[2 * site];
    const ifOne = indicators[2 * site + 1];
    const up = errorAt(indicators, site, 0);
    const down = errorAt(indicators, site, 1);
    const secondMoment = Math.max(
      (1 - up) * (1 - ifZero) ** 2 + up * (1 - ifOne) ** 2,
      (1 - down) * ifOne ** 2 + down * ifZero ** 2,
    );
    logInflation += (2 * Math.log(secondMoment)) / indicators.length;
  }
  return Math.exp(length * logInflation) <= 2 + fragments * MOST_ADDED_ERROR ** 2;
}
