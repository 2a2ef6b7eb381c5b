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

/** A table, with the part of it on which the effect of a rate is tried, and that without the chimeras in question. */
interface Trial {
  part: CountedRows;
  unswitched?: CountedRows;
}

const centreOf = ({ value, centre = value }: Moment): number => centre;

export class Profile {
  private readonly designEffect: number;
  private readonly indicators: Float64Array;
  private readonly altered = new Map<string, Float64Array>();
  private readonly trials = new Map<CountedRows, Trial>();
  private mostLoss?: number;

  constructor(
    private readonly observations: Observations,
    private readonly settings: Settings,
    private readonly completions = completionsOf(observations),
  ) {
    this.designEffect = designEffectOf(observations.fragments, settings);
    this.indicators = this.indicatorsAt(1, settings.loss);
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
    const { between, lost } = flankedIn(this.observations, this.indicators);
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

  private indicatorsAt(epsilonFactor: number, loss: number | undefined): Float64Array {
    const { epsilon, eta } = this.settings;
    const key = `${epsilonFactor} ${loss}`;
    const known =
      this.altered.get(key) ??
      unbiasedIndicators(createErrorModel(Math.min(epsilon * epsilonFactor, (epsilon + 0.5) / 2), eta, loss));
    this.altered.set(key, known);
    return known;
  }

  private trialOf(table: Observations, { needsAllRows }: Manner): Trial {
    const part = needsAllRows ? table : thinned(table);
    const known = this.trials.get(part) ?? { part };
    this.trials.set(part, known);
    return known;
  }

  private withoutChimeras(table: CountedRows): CountedRows {
    const crossovers = new Crossovers(table, this.settings.gaps);
    return crossovers.undone(this.settings.chimeras ?? crossovers.room(this.designEffect));
  }

  /** The reads bound the mean loss. A single site may have two standard deviations more. */
  private lossFor(table: CountedRows, { isLocal, isBySite }: Manner): number {
    this.mostLoss ??= roomForLoss(table, this.designEffect, mean(this.settings.eta));
    return Math.min(CHEMISTRY.loss, this.mostLoss * (isLocal && isBySite ? 1 + 2 * BACKGROUND_SPREAD : 1));
  }

  /** Each number of a measure, and its interval. Empty without a `completion`. */
  private bounded(completion: Completion | undefined, measure: Measure, manner: Manner = {}): Bounded[] {
    if (!completion) return [];
    const { table, inflation } = completion;
    const { indicators } = this;
    const designEffect = this.designEffect * inflation;
    const moments = measure(table, indicators, designEffect);
    const { length = 0 } = moments.at(0) ?? {};
    if (!manner.isForced && !isCorrectable(indicators, length, table.fragments)) return moments.map(() => UNKNOWN);

    // The measure again with one standard error more of ε, with all the loss, and without all the chimeras in question.
    const { epsilonSpread = 0, model, loss, chimeras } = this.settings;
    const [trial, isOpen, isGiven] = [this.trialOf(table, manner), model === 'library', chimeras !== undefined];
    const base = trial.part === table ? moments : measure(trial.part, indicators, designEffect);
    const under = (epsilonFactor: number, ownLoss?: number): Moment[] =>
      measure(trial.part, this.indicatorsAt(epsilonFactor, ownLoss), designEffect);
    const byEpsilon = epsilonSpread > 0 ? under(1 + epsilonSpread / Math.sqrt(table.sites), loss) : base;
    const byLoss = isOpen && loss === undefined ? under(1, this.lossFor(table, manner)) : base;
    const byChimeras =
      !manner.isBySite && (chimeras === undefined ? isOpen : chimeras > 0)
        ? measure((trial.unswitched ??= this.withoutChimeras(trial.part)), indicators, designEffect)
        : base;

    return moments.map((moment, at) => {
      const own = base[at];
      const shiftOf = (moved: Moment[]): number => centreOf(moved[at]) - centreOf(own) || 0;
      const [known, open] = isGiven ? [shiftOf(byChimeras), 0] : [0, shiftOf(byChimeras)];
      // What a site's failures add, they add by themselves; what they take from a pattern, all its sites take together.
      const uneven = shiftOf(byEpsilon) ** 2 * (manner.isLocal && shiftOf(byEpsilon) < 0 ? table.sites : 1);
      const intervalAt = (shift: number, factor: number): [number, number] =>
        scoreInterval(
          centreOf(moment) + known + shift,
          designEffect * moment.variance * factor + uneven + (SWITCH_MARGIN * known) ** 2,
          moment.depth / designEffect,
        );
      const asRead = intervalAt(0, 1);
      const withLoss = intervalAt(shiftOf(byLoss), own.variance > 0 ? byLoss[at].variance / own.variance : 1);
      return {
        value: moment.value + (isGiven ? byChimeras[at].value - own.value || 0 : 0),
        low: withinUnit(Math.min(asRead[0], withLoss[0]) + Math.min(0, open)),
        high: withinUnit(Math.max(asRead[1], withLoss[1]) + Math.max(0, open)),
      };
    });
  }
}
