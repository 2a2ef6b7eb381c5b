// η, from reference T read as C on the top strand and A read as G on the bottom.
import { called, kept } from './calls.js';
import type { Calls, PositionCalls } from './calls.js';
import { MAX_RATE } from './conversion.js';

/** The chance that a call is wrong, for calls by one read and for calls on which both mates agree. */
export interface ErrorRates {
  single: number;
  double: number;
  /** The errors, seen or assumed, behind the rates, whose relative variance is the inverse of this. */
  weight: number;
}

/** What is assumed where no error is seen, with the weight of half an error. It keeps η above 0. */
const PRIOR_RATE = 0.001;
const PRIOR_ERRORS = 0.5;
/** The weight, in errors, of the sample's rate in that of a region with few calls. */
const SAMPLE_ERRORS = 10;
/** Errors depend on the cycle and the context, so a site's neighbours within this distance can adjust its rate. */
const NEIGHBOURHOOD_BASES = 20;
/** They do so only when they differ from the region by more than this many standard errors. */
const SIGNIFICANT_DEVIATION = 3;

const shrunk = (errors: number, calls: number, prior: number, weight: number): number =>
  (errors + weight) / (calls + weight / prior);

const measured = (errors: number, calls: number, prior: number): number =>
  errors > 0 ? errors / calls : shrunk(0, calls, prior, PRIOR_ERRORS);

/** Rates from `calls`, drawn towards the sample's where those are given. */
export function errorRates(calls: Calls, sample?: ErrorRates): ErrorRates {
  if (sample) {
    return {
      single: shrunk(calls.singleKept, calls.single, sample.single, SAMPLE_ERRORS),
      double: shrunk(calls.doubleKept, calls.double, sample.double, SAMPLE_ERRORS),
      weight: SAMPLE_ERRORS + kept(calls),
    };
  }
  const single = measured(calls.singleKept, calls.single, PRIOR_RATE);
  // Errors from the polymerase are in both mates, so the double rate may be anywhere up to the single one.
  return { single, double: measured(calls.doubleKept, calls.double, single), weight: kept(calls) || PRIOR_ERRORS };
}

export const expectedErrors = (calls: Calls, rates: ErrorRates): number =>
  calls.single * rates.single + calls.double * rates.double;

/** The mean rate over `calls`. */
export const meanErrorRate = (calls: Calls, rates: ErrorRates): number =>
  Math.min(MAX_RATE, called(calls) > 0 ? expectedErrors(calls, rates) / called(calls) : rates.single);

/** For each site, the factor by which errors around it differ from `rates`. Both lists are sorted by position. */
export function localFactors(sites: readonly number[], known: readonly PositionCalls[], rates: ErrorRates): number[] {
  let first = 0;
  return sites.map((site) => {
    while (first < known.length && known[first].position < site - NEIGHBOURHOOD_BASES) first++;
    let observed = 0;
    let expected = 0;
    for (let at = first; at < known.length && known[at].position <= site + NEIGHBOURHOOD_BASES; at++) {
      observed += kept(known[at]);
      expected += expectedErrors(known[at], rates);
    }
    // Square roots give a Poisson count a standard error of 1/2 whatever its mean.
    const deviation = 2 * (Math.sqrt(observed + 3 / 8) - Math.sqrt(expected + 3 / 8));
    const trust = Math.max(0, 1 - (SIGNIFICANT_DEVIATION / deviation) ** 2);
    return ((observed + PRIOR_ERRORS) / (expected + PRIOR_ERRORS)) ** trust;
  });
}
