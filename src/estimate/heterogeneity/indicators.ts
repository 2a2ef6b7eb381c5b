import type { ErrorModel } from '../error-model.js';

/** At 2 × site + the state read, a number whose expectation is 1 for a methylated site and 0 for an unmethylated one. */
export function unbiasedIndicators({ match }: ErrorModel): Float64Array {
  return match.map((_, call) => ((call & 1) - (1 - match[call & ~1])) / (match[call & ~1] + match[call | 1] - 1));
}

/** The logarithm of the factor by which correcting a site raises the second moment of a product, over the sites. */
export function meanLogInflation({ match }: ErrorModel, indicators: Float64Array): number {
  let total = 0;
  for (let call = 0; call < match.length; call += 2) {
    const unmethylated =
      match[call] * (1 - indicators[call]) ** 2 + (1 - match[call]) * (1 - indicators[call + 1]) ** 2;
    const methylated = match[call + 1] * indicators[call + 1] ** 2 + (1 - match[call + 1]) * indicators[call] ** 2;
    total += Math.log(Math.max(unmethylated, methylated));
  }
  return (2 * total) / match.length;
}
