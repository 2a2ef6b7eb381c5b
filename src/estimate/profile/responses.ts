// A profile's numbers for comparing samples: without bias, even beyond 0 and 1, and with their response to the error rates.
import type { PatternCount } from '../../base/pattern-counts.js';
import { dot, mean, sum, withinUnit } from '../../base/summaries.js';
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
import { roomForLoss } from './unmeasured.js';
import { WINDOW, disorderOver, epiallelesIn, shownWindows } from './windows.js';

/** Slopes are found by correcting this much less. */
const STEP = 0.003;

/** How a number moves with a rate that is corrected. */
export interface Slope {
  /** With that of all sites at once. */
  whole: number;
  /** The root of the sum of squares of its slopes in each site's own rate. These may cancel in `whole`. */
  bySite: number;
}

/** Gives `bySite` for the number at a place in a measure, and the rate that acts on sites in `state`: 0 for ε, 1 for loss. */
type BySite = (whole: number, state: number, value: number, at: number) => number;

/** A pattern loses molecules through each of its sites in that state. All that it gains may come through a single one. */
const ofPatterns =
  (textAt: (at: number) => string): BySite =>
  (whole, state, value, at) => {
    const own = textAt(at).split(String(state)).length - 1;
    return Math.hypot(Math.sqrt(own) * value, whole - own * value);
  };

export interface Response {
  value: number;
  /** Its variance, times the molecules. */
  spread: number;
  /** What was added to it for the bias of few molecules. */
  bias: number;
  perEpsilon: Slope;
  perLoss: Slope;
}

/** Of one sample in one region, whose fragments between them call every site. A list is empty where they are too short. */
export class Responses {
  private readonly observations: Observations;
  private readonly settings: Settings;
  private readonly completions: ReturnType<typeof completionsOf>;
  readonly molecules: number;
  private bySite?: Response[];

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
    return (this.bySite ??= this.of(this.completions.mended, siteLevels, Math.abs));
  }

  /**
   * The share with at least each number of methylated sites, its variance between molecules, and the share if an unknown
   * loss is as large as the reads leave room for.
   */
  levels(): { molecules: number; shares: number[]; spreads: number[]; withoutLoss: number[] } | undefined {
    if (!this.completions.whole) return undefined;
    const [{ table, inflation }, { epsilon, eta, loss }] = [this.completions.whole, this.settings];
    const molecules = this.molecules / inflation;
    const [plain, corrected] = [loss, loss ?? roomForLoss(table, table.fragments / molecules, mean(eta))].map((own) =>
      levelShares([0, 0])(table, unbiasedIndicators(createErrorModel(epsilon, eta, own)), 1).slice(0, -1),
    );
    const [shares, withoutLoss] = [plain, corrected].map((moments) => moments.map(({ value }) => value));
    return { molecules, shares, spreads: plain.map(({ variance }) => variance * table.fragments), withoutLoss };
  }

  /** In the order of `CLASSES`. */
  classes(): Response[] {
    const [from, to] = mixedLevels(this.settings.classes, this.observations.sites);
    const classes = this.of(this.completions.whole, (...given) => {
      const shares = levelShares([from, to])(...given);
      return [{ ...shares[from], value: 1 - shares[from].value }, shares[shares.length - 1], shares[to]];
    });
    // What the mixed class gains from one side and loses to the other goes through different sites.
    for (const rate of classes.length > 0 ? (['perEpsilon', 'perLoss'] as const) : [])
      classes[1][rate].bySite = Math.hypot(classes[0][rate].bySite, classes[2][rate].bySite);
    return classes;
  }

  /** The first sites of the runs of four that enough fragments call. */
  windows(): number[] {
    return shownWindows(this.completions.mended.table);
  }

  entropy(windows: readonly number[]): Response {
    return this.of(this.completions.mended, disorderOver(windows))[0];
  }

  epialleles(windows: readonly number[]): Response[] {
    const textAt = (at: number): string => (at % 2 ** WINDOW).toString(2).padStart(WINDOW, '0');
    return this.of(this.completions.mended, epiallelesIn(windows), ofPatterns(textAt));
  }

  /** The share of molecules with exactly each of `patterns`, which are distinct. */
  patterns(patterns: readonly string[]): Response[] {
    const { epsilon, eta, loss } = this.settings;
    const isKnown = isCorrectable(
      unbiasedIndicators(createErrorModel(epsilon, eta, loss)),
      eta.length,
      this.observations.fragments,
    );
    return isKnown
      ? this.of(
          this.completions.whole,
          patternShares(patterns),
          ofPatterns((at) => patterns[at]),
        )
      : [];
  }

  /** Most numbers hang on each site as far as its molecules are in the state. */
  private readonly spreadOut: BySite = (whole, state) => {
    const shares = this.sites().map(({ value }) => withinUnit(state ? value : 1 - value));
    return Math.abs(whole) * (Math.sqrt(dot(shares, shares)) / sum(shares) || 1);
  };

  private of(completion: Completion | undefined, measure: Measure, bySite = this.spreadOut): Response[] {
    if (!completion) return [];
    const { table, inflation } = completion;
    const { epsilon, eta, loss = 0 } = this.settings;
    const under = (ownEpsilon: number, ownLoss: number) =>
      measure(
        table,
        unbiasedIndicators(createErrorModel(ownEpsilon, eta, ownLoss)),
        (inflation * table.fragments) / this.molecules,
      ).map(({ value, centre = value, variance }) => ({ centre, variance, bias: centre - value }));
    const lessened = [under(epsilon - STEP, loss), under(epsilon, loss - STEP)];
    return under(epsilon, loss).map(({ centre, variance, bias }, at) => {
      const [perEpsilon, perLoss] = lessened.map((other, state) => {
        const whole = (centre - other[at].centre) / STEP;
        return { whole, bySite: bySite(whole, state, centre, at) };
      });
      return { value: centre, spread: variance * inflation * table.fragments, bias, perEpsilon, perLoss };
    });
  }
}
