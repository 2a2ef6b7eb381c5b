// One group against the baseline, over all regions.
import type { DifferenceRow, PatternDifferenceRow } from '../output/cohort-tables.js';
import { WINDOW } from '../estimate/heterogeneity/epialleles.js';
import type { MemberFit, RegionFit } from './cohort/types.js';
import { comparedIn, contrastIn, type Design } from './design.js';
import { compositionTest } from './statistics/composition.js';
import { isReplicated, type Contrast } from './statistics/contrast.js';
import {
  ROUNDING,
  differenceOf,
  testOf,
  type Difference,
  type Measurement,
  type Test,
} from './statistics/difference.js';
import { qValues, simes } from './statistics/false-discovery.js';
import { moderated } from './statistics/moderate.js';
import { mean, sum, withinUnit } from '../summaries.js';

const NO_DIFFERENCE: Difference = {
  means: [NaN, NaN],
  estimate: NaN,
  variance: NaN,
  freedom: NaN,
  unit: NaN,
  sampling: NaN,
  systematic: NaN,
};

const NO_COMPOSITION = { distance: NaN, p: NaN };

/** Members of the two groups that have some measure, and their contrast if there is one. */
interface Selection {
  members: MemberFit[];
  molecules: number[];
  contrast?: Contrast;
}

interface Gathered extends Pick<
  DifferenceRow,
  'region' | 'group_samples' | 'baseline_samples' | 'resolution' | 'sites' | 'note'
> {
  methylation: Difference;
  entropy: Difference;
  epialleles?: { distance: number; p: number };
  patterns: { pattern: string; difference: Difference }[];
}

/** A family of tests shares one prior for its variances, and one false discovery rate. */
function testFamily(differences: readonly Difference[]): (Test & { q: number })[] {
  const tests = moderated(differences).map(testOf);
  const q = qValues(tests.map(({ p }) => p));
  return tests.map(({ low, high, p }, at) => {
    // No difference of shares is beyond ±1, but a model may extrapolate to one, and its interval must still hold it.
    const limit = Math.abs(differences[at].estimate) > 1 + ROUNDING ? Infinity : 1;
    return { low: Math.max(low, -limit), high: Math.min(high, limit), p, q: q[at] };
  });
}

const differenceIn = (
  { contrast, members, molecules }: Selection,
  measure: (member: MemberFit) => Measurement | undefined,
): Difference =>
  contrast
    ? differenceOf(
        contrast,
        members.flatMap((member) => measure(member) ?? []),
        molecules,
      )
    : NO_DIFFERENCE;

/** Runs of four sites differ in entropy, so its mean must be over the same ones in every sample. */
const sharedWindows = ({ members }: Selection): number[] =>
  [...(members.at(0)?.entropy ?? []).keys()].filter((at) => members.every(({ entropy }) => entropy?.[at]));

function entropyIn({ entropy }: MemberFit, windows: readonly number[]): Measurement {
  const meanOf = (name: keyof Measurement): number => mean(windows.map((at) => entropy?.[at]?.[name] ?? NaN));
  // Only windows that share no site can be independent.
  const independent = Math.max(1, windows.length / WINDOW);
  return { value: meanOf('value'), spread: meanOf('spread') / independent, slack: meanOf('slack') };
}

const hasEpialleles = ({ members }: RegionFit): boolean => members.some(({ epialleles }) => epialleles);

export class Comparison {
  /** In the cohort, of the samples that are compared. */
  readonly places: ReadonlySet<number>;
  private readonly regions: Gathered[] = [];
  /** Most regions have the same samples, and a contrast of many pairs is slow to make. */
  private last?: { key: string; contrast?: Contrast };

  constructor(
    private readonly design: Design,
    readonly group: string,
    /** All of the cohort. */
    private readonly samples: readonly string[],
  ) {
    const compared = new Set(comparedIn(design, group));
    this.places = new Set([...samples.keys()].filter((at) => compared.has(samples[at])));
  }

  add(cohortFit: RegionFit): void {
    const fit = cohortFit.refits?.get(this.group) ?? cohortFit;
    const windowed = this.select(fit, 'entropy');
    const windows = sharedWindows(windowed);
    const measured = this.select(fit, 'methylation');
    const phased = this.select(fit, 'frequencies');
    const [baseline_samples, group_samples] = [this.design.baseline, this.group].map(
      (group) =>
        measured.members.filter(
          ({ sample }, at) =>
            this.design.groupOf.get(this.samples[sample]) === group && measured.contrast?.weights[at] !== 0,
        ).length,
    );
    this.regions.push({
      region: fit.region,
      group_samples,
      baseline_samples,
      resolution: fit.resolution,
      sites: fit.sites,
      note:
        [
          ...notesOn(fit, measured, phased, Math.min(baseline_samples, group_samples)),
          fit !== cohortFit && 'on more sites than frequencies.tsv has',
          windowed.members.length > 0 &&
            windows.length <= fit.sites - WINDOW &&
            `entropy in the ${windows.length} of ${fit.sites - WINDOW + 1} runs of four sites that all samples show`,
        ]
          .filter(Boolean)
          .join('; ') || undefined,
      methylation: differenceIn(measured, ({ methylation }) => methylation),
      entropy: windows.length > 0 ? differenceIn(windowed, (member) => entropyIn(member, windows)) : NO_DIFFERENCE,
      epialleles: this.compareEpialleles(fit),
      patterns: fit.patterns.map((pattern, at) => ({
        pattern,
        difference: differenceIn(phased, ({ frequencies }) => frequencies?.[at]),
      })),
    });
  }

  rows(): { differences: DifferenceRow[]; patternDifferences: PatternDifferenceRow[] } {
    const { regions } = this;
    const groups = { group: this.group, baseline: this.design.baseline };
    const [methylationTests, entropyTests] = (['methylation', 'entropy'] as const).map((name) =>
      testFamily(regions.map((each) => each[name])),
    );
    const patterns = regions.flatMap(({ region, patterns: own }) => own.map((each) => ({ region, ...each })));
    const tests = testFamily(patterns.map(({ difference }) => difference));
    let next = 0;
    const compositions = regions.map(({ epialleles, patterns: own }) => {
      const ownTests = tests.slice(next, (next += own.length));
      if (epialleles || own.length === 0) return epialleles ?? NO_COMPOSITION;
      const distance = sum(own.map(({ difference }) => Math.abs(difference.estimate))) / 2;
      // By frequency, so that a long tail of rare patterns, which can show little, costs the common ones little.
      const weighted = ownTests.map(({ p }, at) => ({ p, weight: sum(own[at].difference.means) }));
      return { distance, p: simes(weighted) };
    });
    const compositionQ = qValues(compositions.map(({ p }) => p));
    // Correcting errors can take a mean a little beyond what is possible.
    const differences = regions.map(
      ({ methylation, entropy, region, group_samples, baseline_samples, resolution, sites, note }, at) => ({
        region,
        ...groups,
        group_samples,
        baseline_samples,
        methylation_difference: methylation.estimate,
        methylation_low: methylationTests[at].low,
        methylation_high: methylationTests[at].high,
        methylation_p: methylationTests[at].p,
        methylation_q: methylationTests[at].q,
        composition_distance: withinUnit(compositions[at].distance),
        composition_p: compositions[at].p,
        composition_q: compositionQ[at],
        entropy_difference: entropy.estimate,
        entropy_low: entropyTests[at].low,
        entropy_high: entropyTests[at].high,
        entropy_p: entropyTests[at].p,
        entropy_q: entropyTests[at].q,
        methylation_group: withinUnit(methylation.means[1]),
        methylation_baseline: withinUnit(methylation.means[0]),
        entropy_group: withinUnit(entropy.means[1]),
        entropy_baseline: withinUnit(entropy.means[0]),
        resolution,
        sites,
        note,
      }),
    );
    const patternDifferences = patterns.map(({ region, pattern, difference: { means, estimate } }, at) => {
      const { low, high, p, q } = tests[at];
      return {
        region,
        pattern,
        ...groups,
        group_mean: means[1],
        baseline_mean: means[0],
        difference: estimate,
        difference_low: low,
        difference_high: high,
        p,
        q,
      };
    });
    return { differences, patternDifferences };
  }

  /** Where whole patterns are too many to count, or not known, the runs of four sites are compared. */
  private compareEpialleles(fit: RegionFit): Gathered['epialleles'] {
    if (!hasEpialleles(fit)) return undefined;
    const { contrast, members, molecules } = this.select(fit, 'epialleles');
    const shares = (members.at(0)?.epialleles ?? [])
      .map((_, kind) => members.flatMap(({ epialleles }) => epialleles?.[kind] ?? []))
      .filter((kind) => kind.every(({ value }) => !Number.isNaN(value)));
    if (!contrast || shares.length === 0) return NO_COMPOSITION;
    const { change, p } = compositionTest(contrast, shares, molecules);
    return { distance: change / (shares.length / 2 ** WINDOW), p };
  }

  private select(fit: RegionFit, measure: keyof MemberFit): Selection {
    const members = fit.members.filter((member) => member[measure] !== undefined && this.places.has(member.sample));
    const names = members.map(({ sample }) => this.samples[sample]);
    const key = names.join('\n');
    if (this.last?.key !== key) this.last = { key, contrast: contrastIn(this.design, this.group, names) };
    return { members, molecules: members.map(({ molecules }) => molecules), contrast: this.last.contrast };
  }
}

export const NOTES = {
  unmeasured: 'a group has no sample with an estimate',
  confounded: 'the samples with an estimate are unpaired, or confounded with a covariate',
  unreplicated: 'no replicates',
};

function notesOn(
  fit: RegionFit,
  { contrast, members }: Selection,
  phased: Selection,
  fewest: number,
): (string | false | undefined)[] {
  const unphased = members.length - phased.members.length;
  return [
    !contrast && (fewest === 0 ? NOTES.unmeasured : NOTES.confounded),
    contrast && !isReplicated(contrast) && NOTES.unreplicated,
    fit.unsharedSites > 0 && `on the ${fit.sites} of ${fit.sites + fit.unsharedSites} sites that all samples have`,
    hasEpialleles(fit) && 'composition in runs of four sites',
    unphased > 0 && `no whole patterns in ${unphased} of the samples`,
  ];
}
