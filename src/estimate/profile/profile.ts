// What a region's molecules are like, with no fit: corrected for what is measured, and bounded for what is not.
import { mean, withinUnit } from '../../base/summaries.js';
import { floats } from '../arrays.js';
import { mixedLevels } from '../classes.js';
import { createErrorModel } from '../error-model.js';
import { calledSites, methylatedIn, thinned, type CountedRows, type Observations } from '../observations.js';
import { BACKGROUND_SPREAD, CHEMISTRY, designEffectOf, type Settings } from '../options.js';
import type { Bounded, Estimate, Heterogeneity } from '../types.js';
import { completionsOf, type Completion } from './completion.js';
import { discordance, haplotypeLoad } from './haplotypes.js';
import { isCorrectable, unbiasedIndicators } from './indicators.js';
import { UNKNOWN, holding, scoreInterval, type Measure, type Moment } from './interval.js';
import { falling, levelShares, meanLevel, siteLevels } from './levels.js';
import { patternShares } from './pattern-shares.js';
import { Crossovers, flankedIn, roomForLoss } from './unmeasured.js';
import { disorderOver, shownWindows } from './windows.js';

/** Where chimeras switch is not measured, so their correction may be off by this share. */
const SWITCH_MARGIN = 0.2;

interface Manner {
  /** It can hang on one site, whose ε is less certain than the mean of all. */
  isLocal?: boolean;
  /** It tells rare rows apart, so none may be left out. */
  needsAllRows?: boolean;
  /** Switches of template leave each site's level as it is. */
  isBySite?: boolean;
  /** Its bounds are wanted however noisy they are. */
  isForced?: boolean;
}

/** What another value of a rate would do to a number: to its centre, and as a factor to its variance. */
interface Shift {
  value: number;
  centre: number;
  factor: number;
}

export class Profile {
  private readonly designEffect: number;
  private readonly crossovers = new Map<CountedRows, Crossovers>();
  private mostLoss?: number;

  constructor(
    private readonly observations: Observations,
    private readonly settings: Settings,
    private readonly completions = completionsOf(observations),
  ) {
    this.designEffect = designEffectOf(observations.fragments, settings);
  }

  /** The same fragments, if these rates were known errors. */
  under(rates: Pick<Settings, 'loss' | 'chimeras'>): Profile {
    return new Profile(this.observations, { ...this.settings, ...rates }, this.completions);
  }

  /** For each number of methylated sites, and in the three classes. NaN where the fragments are too short. */
  levels(): Pick<Estimate, 'levels' | 'shares'> {
    const { observations } = this;
    const sites = calledSites(observations);
    const [from, to] = mixedLevels(this.settings.classes, sites);
    const bounds = this.bounded(this.completions.whole, levelShares([from, to]));
    const tails = [1, ...falling(bounds.slice(1, sites + 1).map(({ value }) => value)).map(withinUnit), 0];
    // A share with more sites is never the larger, and nor are the ends of its interval.
    for (let level = 2; level <= sites && bounds.length > 0; level++) {
      bounds[level].low = Math.min(bounds[level].low, bounds[level - 1].low, tails[level - 1]);
      bounds[sites + 1 - level].high = Math.max(
        bounds[sites + 1 - level].high,
        bounds[sites + 2 - level].high,
        tails[sites + 2 - level],
      );
    }
    const atLeast = (level: number): Bounded =>
      bounds.length === 0
        ? UNKNOWN
        : level === 0
          ? { value: 1, low: 1, high: 1 }
          : holding(tails[level], bounds[level]);
    const counts = floats(sites + 1);
    for (let row = 0; row < observations.completeRows; row++)
      counts[methylatedIn(observations, row)] += observations.counts[row];
    const rest = atLeast(from);
    return {
      levels: Array.from(counts, (count, level) => ({
        methylatedSites: level,
        count,
        observed: count / observations.completeFragments,
        estimated: atLeast(level).value - tails[level + 1],
        atLeast: atLeast(level),
      })),
      shares: {
        unmethylated: { value: 1 - rest.value, low: 1 - rest.high, high: 1 - rest.low },
        mixed: holding(rest.value - atLeast(to).value, bounds.at(-1) ?? UNKNOWN),
        methylated: atLeast(to),
      },
    };
  }

  heterogeneity(): Record<keyof Heterogeneity, Bounded> {
    const { observations, completions } = this;
    const [entropy, epipolymorphism] = this.bounded(
      completions.mended,
      disorderOver(shownWindows(completions.mended.table)),
    );
    const [pdr] = this.bounded({ table: observations, inflation: 1 }, discordance);
    const [mhl] = this.bounded(completions.mended, haplotypeLoad);
    const within = (bounds: Bounded): Bounded => holding(withinUnit(bounds.value), bounds);
    return { entropy: within(entropy), epipolymorphism: within(epipolymorphism), pdr: within(pdr), mhl: within(mhl) };
  }

  /** Among the calls between two methylated ones, the share that is not, and how many independent calls there are. */
  flanked(): Pick<Estimate, 'flankedLoss' | 'flankedCalls'> {
    const { between, lost } = flankedIn(this.observations, this.indicators());
    return { flankedLoss: between >= 1 ? lost / between : NaN, flankedCalls: Math.max(0, between) / this.designEffect };
  }

  methylation(): Bounded {
    return this.bounded(this.completions.mended, meanLevel, { isBySite: true })[0];
  }

  sites(): Bounded[] {
    return this.bounded(this.completions.mended, siteLevels, { isBySite: true, isLocal: true });
  }

  /** The share of molecules with exactly each of `patterns`, which are distinct. */
  patterns(patterns: readonly string[], isForced = false): Bounded[] {
    const { observations, completions, designEffect } = this;
    const whole = calledSites(observations) === observations.sites ? completions.whole : undefined;
    const bounds = this.bounded(whole, patternShares(patterns), { isLocal: true, needsAllRows: true, isForced });
    // A pattern is asked for because it was seen, so its first molecule is less evidence than it seems.
    const seen = (0.5 * designEffect) / observations.fragments;
    return patterns.map((_, at) => (whole ? { ...bounds[at], low: Math.max(0, bounds[at].low - seen) } : UNKNOWN));
  }

  private indicators(epsilonFactor = 1, loss = this.settings.loss): Float64Array {
    const { epsilon, eta } = this.settings;
    return unbiasedIndicators(createErrorModel(Math.min(epsilon * epsilonFactor, (epsilon + 0.5) / 2), eta, loss));
  }

  private crossoversOf(table: CountedRows): Crossovers {
    const known = this.crossovers.get(table) ?? new Crossovers(table, this.settings.gaps);
    this.crossovers.set(table, known);
    return known;
  }

  /** The reads bound the mean loss. A single site may have two standard deviations more. */
  private lossFor(table: CountedRows, { isLocal, isBySite }: Manner): number {
    this.mostLoss ??= roomForLoss(table, this.designEffect, mean(this.settings.eta));
    return Math.min(CHEMISTRY.loss, this.mostLoss * (isLocal && isBySite ? 1 + 2 * BACKGROUND_SPREAD : 1));
  }

  /** For each number of a measure, the shifts by one standard error of ε, by all the loss and all the chimeras in question. */
  private shiftsOf(
    table: Observations,
    moments: Moment[],
    measure: (table: CountedRows, indicators: Float64Array) => Moment[],
    manner: Manner,
  ): Shift[][] {
    const { epsilonSpread = 0, model, loss, chimeras } = this.settings;
    const part = manner.needsAllRows ? table : thinned(table);
    const [indicators, isOpen] = [this.indicators(), model === 'library'];
    const base = part === table ? moments : measure(part, indicators);
    const undone = (crossovers: Crossovers) => crossovers.undone(chimeras ?? crossovers.room(this.designEffect));
    const alternatives = [
      epsilonSpread > 0 && measure(part, this.indicators(1 + epsilonSpread / Math.sqrt(table.sites))),
      isOpen && loss === undefined && measure(part, this.indicators(1, this.lossFor(table, manner))),
      !manner.isBySite &&
        (chimeras === undefined ? isOpen : chimeras > 0) &&
        measure(undone(this.crossoversOf(part)), indicators),
    ];
    return base.map((own, at) =>
      alternatives.map((moved) => {
        const { value, centre = value, variance } = moved ? moved[at] : own;
        const factor = own.variance > 0 ? variance / own.variance : 1;
        return { value: value - own.value || 0, centre: centre - (own.centre ?? own.value) || 0, factor };
      }),
    );
  }

  /** Each number of a measure, and its interval. Empty without a `completion`. */
  private bounded(completion: Completion | undefined, measure: Measure, manner: Manner = {}): Bounded[] {
    if (!completion) return [];
    const { table, inflation } = completion;
    const [designEffect, indicators] = [this.designEffect * inflation, this.indicators()];
    const moments = measure(table, indicators, designEffect);
    const { length = 0 } = moments.at(0) ?? {};
    if (!manner.isForced && !isCorrectable(indicators, length, table.fragments)) return moments.map(() => UNKNOWN);
    const shifts = this.shiftsOf(table, moments, (...given) => measure(...given, designEffect), manner);
    const isGiven = this.settings.chimeras !== undefined;

    return moments.map(({ value, centre = value, variance, depth }, at) => {
      const [byEpsilon, byLoss, byChimeras] = shifts[at];
      const [known, open] = isGiven ? [byChimeras.centre, 0] : [0, byChimeras.centre];
      // What a site's failures add, they add by themselves; what they take from a pattern, all its sites take together.
      const uneven = byEpsilon.centre ** 2 * (manner.isLocal && byEpsilon.centre < 0 ? table.sites : 1);
      const [asRead, withLoss] = [{ centre: 0, factor: 1 }, byLoss].map((shift) =>
        scoreInterval(
          centre + known + shift.centre,
          designEffect * variance * shift.factor + uneven + (SWITCH_MARGIN * known) ** 2,
          depth / designEffect,
        ),
      );
      return {
        value: value + (isGiven ? byChimeras.value : 0),
        low: withinUnit(Math.min(asRead[0], withLoss[0]) + Math.min(0, open)),
        high: withinUnit(Math.max(asRead[1], withLoss[1]) + Math.max(0, open)),
      };
    });
  }
}
