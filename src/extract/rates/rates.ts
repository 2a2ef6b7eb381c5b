// Decides where each region's ε and η come from.
import type { ExtractSettings } from '../settings.js';
import { called, sumCalls } from './calls.js';
import type { Calls } from './calls.js';
import { measureEpsilon } from './conversion.js';
import type { Epsilon } from './conversion.js';
import { LEAST_JUDGED_CALLS, contextTotals } from './evidence.js';
import type { RateEvidence } from './evidence.js';
import { errorRates, meanErrorRate } from './sequencing-error.js';
import type { ErrorRates } from './sequencing-error.js';

/** Calls from which a region has an ε, and an η, of its own. */
const OWN_EPSILON_CALLS = 10_000;
const OWN_ETA_CALLS = 200_000;
/** A control with fewer calls says too little to be preferred. */
export const LEAST_CONTROL_CALLS = 100;

export interface RegionRates {
  epsilon: Epsilon;
  errors: ErrorRates;
  /** Whether the DNA was converted at all. If not, the rates are not to be used. */
  converted: boolean;
}

/** Rates from all targets together. */
export interface SampleRates extends RegionRates {
  /** The calls behind `epsilon`. */
  cytosineCalls: number;
}

function epsilonFrom(
  cytosines: Calls,
  errors: ErrorRates,
  source: Epsilon['source'],
  settings: ExtractSettings,
): Epsilon {
  if (settings.epsilon !== undefined) return { value: settings.epsilon, low: NaN, high: NaN, source: 'given' };
  if (settings.eta !== undefined) return measureEpsilon(cytosines, settings.eta, 0, source);
  const eta = meanErrorRate(cytosines, errors);
  return measureEpsilon(cytosines, eta, eta / Math.sqrt(errors.weight), source);
}

export function sampleRates(all: readonly RateEvidence[], settings: ExtractSettings): SampleRates {
  const usable = all.filter(({ conversion }) => conversion === 'converted' || conversion === 'unknown');
  const errors = errorRates(sumCalls(usable.map(({ ownThymines }) => ownThymines)));
  const controls = usable.filter(({ control }) => control);
  const useControl = called(sumCalls(controls.map(({ cytosines }) => cytosines))) >= LEAST_CONTROL_CALLS;
  const sources = useControl ? controls : usable.filter(({ control }) => !control);
  const cytosines = sumCalls(sources.map(({ ownCytosines }) => ownCytosines));
  const sourceErrors = errorRates(
    sumCalls(sources.map(({ ownThymines }) => ownThymines)),
    useControl ? errors : undefined,
  );
  const epsilon = epsilonFrom(cytosines, sourceErrors, useControl ? 'control' : 'sample', settings);
  const [chg, chh] = [contextTotals(all, 'CHG'), contextTotals(all, 'CHH')];
  const converted =
    useControl || chg.retained + chh.retained <= Math.max(LEAST_JUDGED_CALLS, chg.called + chh.called) / 2;
  return { epsilon, errors, converted, cytosineCalls: called(cytosines) };
}

/** A region's rates; undefined if they depend on the sample's, and those are not known yet. */
export function regionRates(evidence: RateEvidence, settings: ExtractSettings, sample: SampleRates): RegionRates;
export function regionRates(evidence: RateEvidence, settings: ExtractSettings): RegionRates | undefined;
export function regionRates(
  { thymines, cytosines, conversion }: RateEvidence,
  settings: ExtractSettings,
  sample?: SampleRates,
): RegionRates | undefined {
  const ownEta = settings.eta !== undefined || called(thymines) >= OWN_ETA_CALLS;
  const controlled = sample ? sample.epsilon.source === 'control' : settings.control.length > 0;
  const ownEpsilon = settings.epsilon !== undefined || (!controlled && called(cytosines) >= OWN_EPSILON_CALLS);
  if (!sample && !(ownEta && ownEpsilon && conversion === 'converted')) return undefined;
  // A converted control shows that what the region retains is real methylation.
  const converted = { converted: true, failed: false, retained: controlled, unknown: sample?.converted ?? true }[
    conversion
  ];
  const errors = errorRates(thymines, ownEta ? undefined : sample?.errors);
  return {
    errors,
    converted,
    epsilon: ownEpsilon || !sample ? epsilonFrom(cytosines, errors, 'region', settings) : sample.epsilon,
  };
}
