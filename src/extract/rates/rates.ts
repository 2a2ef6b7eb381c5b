// Decides where each region's rates come from.
import { sharingIn, type Sharing } from '../molecules/sharing.js';
import type { ExtractSettings } from '../settings.js';
import { called, kept, sumCalls, type Calls } from './calls.js';
import { retentionIn, type ContextCounts } from './context-retention.js';
import { measureEpsilon, withoutMisreads, type Dependence, type Epsilon } from './conversion.js';
import { LEAST_JUDGED_CALLS, type RateEvidence } from './evidence.js';
import { errorRates, meanErrorRate, type ErrorRates } from './sequencing-error.js';

/** Independent calls from which a region has an ε, and an η, of its own. */
const OWN_EPSILON_CALLS = 10_000;
const OWN_ETA_CALLS = 200_000;
/** A control with fewer calls says too little to be preferred. */
export const LEAST_CONTROL_CALLS = 100;
/** Kits convert a few percent of methylated cytosines. A control that loses more than this was not fully methylated. */
export const MOST_CONTROL_LOSS = 0.1;

interface Rates {
  epsilon: Epsilon;
  errors: ErrorRates;
  /** Whether the DNA was converted at all. If not, the rates are not to be used. */
  converted: boolean;
  /** From a methylated control that can be trusted; otherwise NaN. */
  loss: number;
}

export interface RegionRates extends Rates, Sharing {}

/** Rates from all targets together. */
export interface SampleRates extends Rates {
  /** The calls behind `epsilon`. */
  cytosineCalls: number;
  /** What the methylated controls show, trusted or not. */
  methylatedControl: { calls: number; loss: number };
  sharingOf(evidence: RateEvidence): Sharing;
}

interface EpsilonSource {
  cytosines: Calls;
  positions: number;
  sharing: Sharing;
}

function dependenceOf(parts: readonly EpsilonSource[], cytosines: Calls): Dependence {
  const dependence = { designEffect: 1, positionVariance: 0 };
  for (const { cytosines: own, positions, sharing } of parts) {
    const share = called(own) / Math.max(1, called(cytosines));
    dependence.designEffect += share * (sharing.designEffect - 1);
    dependence.positionVariance += (share * (sharing.spread || 0)) ** 2 / Math.max(1, positions);
  }
  return dependence;
}

function epsilonFrom(
  parts: readonly EpsilonSource[],
  errors: ErrorRates,
  source: Epsilon['source'],
  settings: ExtractSettings,
): Epsilon {
  if (settings.epsilon !== undefined) return { value: settings.epsilon, low: NaN, high: NaN, source: 'given' };
  const cytosines = sumCalls(parts.map((part) => part.cytosines));
  const value = settings.eta ?? meanErrorRate(cytosines, errors);
  const error = settings.eta === undefined ? value / Math.sqrt(errors.weight) : 0;
  return measureEpsilon(cytosines, dependenceOf(parts, cytosines), { value, error }, source);
}

function controlLoss(
  all: readonly RateEvidence[],
  errors: ErrorRates,
  settings: ExtractSettings,
): SampleRates['methylatedControl'] {
  const sites = sumCalls(all.flatMap(({ methylated }) => methylated ?? []));
  const eta = settings.eta ?? meanErrorRate(sites, errors);
  return { calls: called(sites), loss: withoutMisreads(1 - kept(sites) / called(sites), eta) };
}

/** `contexts` are those of all regions together. */
export function sampleRates(
  all: readonly RateEvidence[],
  contexts: ContextCounts,
  settings: ExtractSettings,
): SampleRates {
  const usable = all.filter(({ conversion }) => conversion === 'converted' || conversion === 'unknown');
  const errors = errorRates(sumCalls(usable.map(({ ownThymines }) => ownThymines)));
  const controls = usable.filter(({ control, methylated }) => control && !methylated);
  const regions = usable.filter(({ control }) => !control);
  const useControl = called(sumCalls(controls.map(({ cytosines }) => cytosines))) >= LEAST_CONTROL_CALLS;
  const sources = useControl ? controls : regions;
  const [inRegions, inControls] = [regions, controls].map((group) =>
    sharingIn(
      group.map(({ molecules }) => molecules),
      settings.umi !== undefined,
    ),
  );
  const sharingOf = ({ control, conversion, molecules }: RateEvidence): Sharing =>
    // Where cytosines are mostly retained they are methylated, and say nothing of templates.
    (control ? inControls : inRegions)(
      conversion === 'retained' ? { ...molecules, matches: [], positions: 0 } : molecules,
    );
  const parts = sources.map((evidence) => ({
    cytosines: evidence.ownCytosines,
    positions: evidence.molecules.positions,
    sharing: sharingOf(evidence),
  }));
  const sourceErrors = errorRates(
    sumCalls(sources.map(({ ownThymines }) => ownThymines)),
    useControl ? errors : undefined,
  );
  const epsilon = epsilonFrom(parts, sourceErrors, useControl ? 'control' : 'sample', settings);
  const overall = retentionIn(contexts, () => true);
  const methylatedControl = controlLoss(usable, errors, settings);
  const isTrusted = methylatedControl.calls >= LEAST_CONTROL_CALLS && methylatedControl.loss <= MOST_CONTROL_LOSS;
  return {
    epsilon,
    errors,
    converted: useControl || overall.retained <= Math.max(LEAST_JUDGED_CALLS, overall.called) / 2,
    loss: isTrusted ? methylatedControl.loss : NaN,
    cytosineCalls: parts.reduce((sum, { cytosines }) => sum + called(cytosines), 0),
    methylatedControl,
    sharingOf,
  };
}

export function regionRates(evidence: RateEvidence, settings: ExtractSettings, sample: SampleRates): RegionRates {
  const { thymines, cytosines, conversion, molecules } = evidence;
  const sharing = sample.sharingOf(evidence);
  const ownEta = settings.eta !== undefined || called(thymines) >= OWN_ETA_CALLS;
  const controlled = sample.epsilon.source === 'control';
  const isDeep = called(cytosines) >= OWN_EPSILON_CALLS * Math.floor(sharing.designEffect);
  // A converted control shows that what the region retains is real methylation.
  const converted = { converted: true, failed: false, retained: controlled, unknown: sample.converted }[conversion];
  const errors = errorRates(thymines, ownEta ? undefined : sample.errors);
  const own = { cytosines, positions: molecules.positions, sharing };
  const epsilon = isDeep && !controlled ? epsilonFrom([own], errors, 'region', settings) : sample.epsilon;
  return {
    designEffect: sharing.designEffect,
    source: sharing.source,
    spread: sharing.spread,
    errors,
    converted,
    epsilon,
    loss: sample.loss,
  };
}
