// A profile's numbers for comparing samples: without bias, even beyond 0 and 1, and with their response to the error rates.
import type { PatternCount } from '../../base/pattern-counts.js';
import { mixedLevels } from '../classes.js';
import { createErrorModel } from '../error-model.js';
import { packObservations, type Observations } from '../observations.js';
import { designEffectOf, resolveOptions, type Settings } from '../options.js';
import type { EstimateOptions } from '../types.js';
import { completionsOf, type Completion } from './completion.js';
import { isCorrectable, unbiasedIndicators } from './indicators.js';
import type { Measure } from './interval.js';
import { levelShares, meanLevel, siteLevels } from './levels.js';
import { patternShares } from './pattern-shares.js';
import { disorderOver, epiallelesIn, shownWindows } from './windows.js';

/** Slopes are found by correcting this much less. */
const STEP = 0.003;

export interface Response {
  value: number;
  /** Its variance, times the molecules. */
  spread: number;
  /** What was added to it for the bias of few molecules. */
  bias: number;
  /** Its slopes in the ε and the loss that are corrected. */
  perEpsilon: number;
  perLoss: number;
}

/** Of one sample in one region, whose fragments between them call every site. A list is empty where they are too short. */
export class Responses {
  private readonly observations: Observations;
  private readonly settings: Settings;
  private readonly completions: ReturnType<typeof completionsOf>;
  readonly molecules: number;

  constructor(counts: readonly PatternCount[], options: EstimateOptions) {
    this.observations = packObservations(counts);
    this.settings = resolveOptions(options, this.observations.sites).settings;
    this.completions = completionsOf(this.observations);
    this.molecules = this.observations.fragments / designEffectOf(this.observations.fragments, this.settings);
  }

  methylation(): Response {
    return this.of(this.completions.mended, meanLevel)[0];
  }

  sites(): Response[] {
    return this.of(this.completions.mended, siteLevels);
  }

  /** In the order of `CLASSES`. */
  classes(): Response[] {
    const [from, to] = mixedLevels(this.settings.classes, this.observations.sites);
    return this.of(this.completions.whole, (...given) => {
      const shares = levelShares([from, to])(...given);
      return [{ ...shares[from], value: 1 - shares[from].value }, shares[shares.length - 1], shares[to]];
    });
  }

  /** The first sites of the runs of four that enough fragments call. */
  windows(): number[] {
    return shownWindows(this.completions.mended.table);
  }

  entropy(windows: readonly number[]): Response {
    return this.of(this.completions.mended, disorderOver(windows))[0];
  }

  epialleles(windows: readonly number[]): Response[] {
    return this.of(this.completions.mended, epiallelesIn(windows));
  }

  /** The share of molecules with exactly each of `patterns`, which are distinct. */
  patterns(patterns: readonly string[]): Response[] {
    const { epsilon, eta, loss } = this.settings;
    const isKnown = isCorrectable(
      unbiasedIndicators(createErrorModel(epsilon, eta, loss)),
      eta.length,
      this.observations.fragments,
    );
    return isKnown ? this.of(this.completions.whole, patternShares(patterns)) : [];
  }

  private of(completion: Completion | undefined, measure: Measure): Response[] {
    if (!completion) return [];
    const { table, inflation } = completion;
    const { epsilon, eta, loss = 0 } = this.settings;
    const under = (ownEpsilon: number, ownLoss: number) =>
      measure(
        table,
        unbiasedIndicators(createErrorModel(ownEpsilon, eta, ownLoss)),
        (inflation * table.fragments) / this.molecules,
      ).map(({ value, centre = value, variance }) => ({ centre, variance, bias: centre - value }));
    const [lessEpsilon, lessLoss] = [under(epsilon - STEP, loss), under(epsilon, loss - STEP)];
    return under(epsilon, loss).map(({ centre, variance, bias }, at) => ({
      value: centre,
      spread: variance * inflation * table.fragments,
      bias,
      perEpsilon: (centre - lessEpsilon[at].centre) / STEP,
      perLoss: (centre - lessLoss[at].centre) / STEP,
    }));
  }
}
