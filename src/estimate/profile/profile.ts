// What a region's molecules are like, with no fit: corrected for what is measured, and bounded for what is not.
import { mean, withinUnit } from '../../base/summaries.js';
import { floats } from '../arrays.js';
import { mixedLevels } from '../classes.js';
import { createErrorModel } from '../error-model.js';
import { calledSites, methylatedIn, thinned, type CountedRows, type Observations } from '../observations.js';
import { designEffectOf, type Settings } from '../options.js';
import type { Bounded, Estimate, Heterogeneity } from '../types.js';
import { completionsOf, type Completion } from './completion.js';
import { discordance, haplotypeLoad } from './haplotypes.js';
import { isCorrectable, unbiasedIndicators } from './indicators.js';
import { UNKNOWN, holding, scoreInterval, type Measure, type Moment } from './interval.js';
import { falling, levelShares, meanLevel, siteLevels } from './levels.js';
import { patternShares } from './pattern-shares.js';
import { Crossovers, flankedIn, roomForLoss } from './unmeasured.js';
import { WINDOW, disorderOver, shownWindows } from './windows.js';

/** Where chimeras switch is not measured, so their correction may be off by this share. */
const SWITCH_MARGIN = 0.2;
const NO_SHIFT = { value: 0, centre: 0 };

interface Manner {
  /** It can hang on one site, whose ε is less certain than the mean of all. */
  isLocal?: boolean;
  /** It tells rare rows apart, so none may be left out. */
  needsAllRows?: boolean;
  /** Switches of template leave each site's level as it is. */
  isBySite?: boolean;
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
    const isKnown = isCorrectable(this.indicators(), WINDOW, observations.fragments);
    const [entropy, epipolymorphism] = isKnown
      ? this.bounded(completions.mended, disorderOver(shownWindows(completions.mended.table)))
      : [UNKNOWN, UNKNOWN];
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
  patterns(patterns: readonly string[]): Bounded[] {
    const { observations, completions, designEffect } = this;
    const whole = calledSites(observations) === observations.sites ? completions.whole : undefined;
    const bounds = this.bounded(whole, patternShares(patterns), { isLocal: true, needsAllRows: true });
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

  /** Each number of a measure, and its interval. Empty without a `completion`. */
  private bounded(completion: Completion | undefined, measure: Measure, manner: Manner = {}): Bounded[] {
    if (!completion) return [];
    const { epsilonSpread = 0, eta, model, loss, chimeras } = this.settings;
    const { table, inflation } = completion;
    const [designEffect, indicators] = [this.designEffect * inflation, this.indicators()];
    const moments = measure(table, indicators, designEffect);

    const part = manner.needsAllRows ? table : thinned(table);
    const base = part === table ? moments : measure(part, indicators, designEffect);
    const shiftsIf = (applies: boolean, moved: () => Moment[]): { value: number; centre: number }[] =>
      (applies ? moved() : base).map(({ value, centre = value }, at) => ({
        value: value - base[at].value || 0,
        centre: centre - (base[at].centre ?? base[at].value) || 0,
      }));
    const isOpen = model === 'library';
    const byEpsilon = shiftsIf(epsilonSpread > 0, () =>
      measure(part, this.indicators(1 + epsilonSpread / Math.sqrt(table.sites)), designEffect),
    );
    const byLoss = shiftsIf(isOpen && loss === undefined, () =>
      measure(part, this.indicators(1, (this.mostLoss ??= roomForLoss(table, designEffect, mean(eta)))), designEffect),
    );
    const byChimeras = shiftsIf(!manner.isBySite && (chimeras === undefined ? isOpen : chimeras > 0), () => {
      const crossovers = this.crossoversOf(part);
      return measure(crossovers.undone(chimeras ?? crossovers.room(designEffect)), indicators, designEffect);
    });

    return moments.map(({ value, centre = value, variance, depth }, at) => {
      const [known, open] = chimeras === undefined ? [NO_SHIFT, byChimeras[at]] : [byChimeras[at], NO_SHIFT];
      // What a site's failures add, they add by themselves; what they take from a pattern, all its sites take together.
      const uneven = byEpsilon[at].centre ** 2 * (manner.isLocal && byEpsilon[at].centre < 0 ? table.sites : 1);
      const [low, high] = scoreInterval(
        centre + known.centre,
        designEffect * variance + uneven + (SWITCH_MARGIN * known.centre) ** 2,
        depth / designEffect,
      );
      return {
        value: value + known.value,
        low: withinUnit(low + Math.min(0, byLoss[at].centre) + Math.min(0, open.centre)),
        high: withinUnit(high + Math.max(0, byLoss[at].centre) + Math.max(0, open.centre)),
      };
    });
  }
}
