// η, from reference T read as C on the top strand and A read as G on the bottom.
import { called, kept } from './calls.js';
import type { Calls, PositionCalls } from './calls.js';

/** The chance that a call is wrong, for calls by one read and for calls on which both mates agree. */
export interface ErrorRates {
  single: number;
  double: number;
}

/** What is assumed before any call is seen, with the weight of half an error. It keeps η above 0. */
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

/** Rates from `calls`, drawn towards the sample's where those are given. */
export function errorRates(calls: Calls, sample?: ErrorRates): ErrorRates {
  const weight = sample ? SAMPLE_ERRORS : PRIOR_ERRORS;
  const single = shrunk(calls.singleKept, calls.single, sample?.single ?? PRIOR_RATE, weight);
  // Errors from the polymerase are in both mates, so the double rate may be anywhere up to the single one.
  const double = shrunk(calls.doubleKept, calls.double, sample?.double ?? single, weight);
  return { single, double };
}

export const expectedErrors = (calls: Calls, rates: ErrorRates): number =>
  calls.single * rates.single + calls.double * rates.double;

/** The mean rate over `calls`. */
export const meanErrorRate = (calls: Calls, rates: ErrorRates): number =>
  called(calls) > 0 ? expectedErrors(calls, rates) / called(calls) : rates.single;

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
