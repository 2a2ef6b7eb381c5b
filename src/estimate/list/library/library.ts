// How the fragments of one region arise from its true patterns.
import { floats } from '../../arrays.js';
import { changedOrMisread, createErrorModel, logScales, type ErrorModel } from '../../error-model.js';
import { callsIn, type Rows } from '../../observations.js';
import { BACKGROUND_SPREAD, type Settings } from '../../options.js';
import { sum } from '../../vectors.js';

/** What happens to molecules besides ε and η. */
export interface Background {
  loss: number;
  gain: number;
  chimeras: number;
}

export interface Library {
  errors: ErrorModel;
  /** At s, the chance that a fragment switches template between the sites s − 1 and s. */
  switches: Float64Array;
  /** The chance that it switches at none of them. */
  intact: number;
  /** Molecules that are like no pattern, for each that is of one. A stray has either state at each site with the same chance. */
  strays: number;
  /** Fragments over independent molecules. */
  designEffect: number;
  /** Indexed as `errors.mismatch`: the squared coefficient of variation of that rate, which is not measured at its site. */
  unevenness: Float64Array;
  /** The same for the rate of switching in one gap. */
  switchUnevenness: number;
  /** The factor by which one failure of conversion makes a further misreading of an unmethylated site likelier, less 1. */
  clustering: number;
}

/** A part of a row's φ that changes no printed digit. */
export const LEAST_PART = 1e-7;

/** Without any, two odd fragments would support whatever pattern is less unlike them than the common ones are. */
export const LEAST_STRAYS = 0.001;

/** With ε and η times `margin`, but no more than halfway to 0.5, where a read would say nothing. */
export function createLibrary(
  settings: Settings,
  { loss, gain, chimeras }: Background,
  designEffect: number,
  margin = 1,
): Library {
  const { epsilon, epsilonSpread = 0, gaps } = settings;
  const raised = (rate: number): number => Math.min(rate * margin, (rate + 0.5) / 2);
  const errors = createErrorModel(changedOrMisread(raised(epsilon), gain), settings.eta.map(raised), loss);
  const spread = settings.model === 'library' ? BACKGROUND_SPREAD : 0;
  const deviations = [spread * loss, epsilonSpread * epsilon + Math.max(spread, epsilonSpread) * gain];
  const unevenness = floats(errors.match.length);
  for (let call = 0; call < unevenness.length; call++)
    unevenness[call] = (deviations[call & 1] / (1 - errors.match[call ^ 1])) ** 2 || 0;
  // Real molecules differ in how well they convert, by about as much as their mean. Sequencing errors do not cluster.
  const meanEta = settings.eta.reduce((total, eta) => total + eta) / settings.eta.length;
  const clustering = spread > 0 && epsilon + gain > 0 ? ((epsilon + gain) / (epsilon + gain + meanEta)) ** 2 : 0;
  const length = gaps.reduce((total, gap) => total + gap);
  const switches = floats(settings.eta.length);
  for (let site = 1; site < switches.length; site++) switches[site] = (chimeras * gaps[site]) / length;
  return {
    errors,
    switches,
    intact: 1 - sum(switches),
    designEffect,
    unevenness,
    switchUnevenness: spread ** 2,
    clustering,
    strays: settings.model === 'library' ? LEAST_STRAYS : 0,
  };
}

/** Each row's relative likelihood as a stray, times their share. */
export function strayLikelihoods(rows: Rows, { errors, strays }: Library): Float64Array {
  if (strays === 0) return floats(rows.rows);
  const scales = logScales(rows, errors);
  for (let row = 0; row < scales.length; row++)
    scales[row] = strays * Math.exp(-callsIn(rows, row) * Math.LN2 - scales[row]);
  return scales;
}
