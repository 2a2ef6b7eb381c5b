// One group against the baseline, over all regions.
import { mean, sum } from '../base/summaries.js';
import { WINDOW } from '../estimate/profile/windows.js';
import type { Resolution } from '../estimate/types.js';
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

/** A difference, group less baseline, and its test. */
export interface Tested extends Test {
  /** The plain means of the baseline and of the group. */
  means: number[];
  estimate: number;
  q: number;
}

interface OfRegion<Measure> {
  region: string;
  /** In the baseline and in the group. */
  samples: number[];
  resolution?: Resolution;
  sites: number;
  note?: string;
  methylation: Measure;
  entropy: Measure;
  patterns: { pattern: string; difference: Measure }[];
}

type Gathered = OfRegion<Difference> & { epialleles?: { distance: number; p: number } };
export type RegionDifference = OfRegion<Tested> & { composition: { distance: number; p: number; q: number } };

/** A family of tests shares one prior for its variances, and one false discovery rate. */
function testFamily(differences: readonly Difference[]): Tested[] {
  const tests = moderated(differences).map(testOf);
  const q = qValues(tests.map(({ p }) => p));
  return tests.map(({ low, high, p }, at) => {
    // No difference of shares is beyond ±1, but a model may extrapolate to one, and its interval must still hold it.
    const { estimate, means } = differences[at];
    const limit = Math.abs(estimate) > 1 + ROUNDING ? Infinity : 1;
    return { means, estimate, low: Math.max(low, -limit), high: Math.min(high, limit), p, q: q[at] };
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
    readonly design: Design,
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
    const samples = [this.design.baseline, this.group].map(
      (group) =>
        measured.members.filter(
          ({ sample }, at) =>
            this.design.groupOf.get(this.samples[sample]) === group && measured.contrast?.weights[at] !== 0,
        ).length,
    );
    this.regions.push({
      region: fit.region,
      samples,
      resolution: fit.resolution,
      sites: fit.sites,
      note:
        [
          ...notesOn(fit, measured, phased, Math.min(...samples)),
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

  results(): RegionDifference[] {
    const { regions } = this;
    const [methylation, entropy] = (['methylation', 'entropy'] as const).map((name) =>
      testFamily(regions.map((each) => each[name])),
    );
    const tests = testFamily(regions.flatMap(({ patterns }) => patterns.map(({ difference }) => difference)));
    let next = 0;
    const patterns = regions.map((each) =>
      each.patterns.map(({ pattern }) => ({ pattern, difference: tests[next++] })),
    );
    const compositions = regions.map(({ epialleles }, at) => {
      const own = patterns[at].map(({ difference }) => difference);
      if (epialleles || own.length === 0) return epialleles ?? NO_COMPOSITION;
      const distance = sum(own.map(({ estimate }) => Math.abs(estimate))) / 2;
      // By frequency, so that a long tail of rare patterns, which can show little, costs the common ones little.
      return { distance, p: simes(own.map(({ p, means }) => ({ p, weight: sum(means) }))) };
    });
    const q = qValues(compositions.map(({ p }) => p));
    return regions.map((region, at) => ({
      ...region,
      methylation: methylation[at],
      entropy: entropy[at],
      patterns: patterns[at],
      composition: { ...compositions[at], q: q[at] },
    }));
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
