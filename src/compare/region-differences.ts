// All differences of one region, from the profiles of the samples that are compared. Nothing is fitted.
import { sum } from '../base/summaries.js';
import { WINDOW, type Response } from '../estimate/for-comparison.js';
import { BACKGROUND_SPREAD } from '../estimate/options.js';
import type { EstimateOptions, Resolution } from '../estimate/types.js';
import { respelt } from './cohort/common-sites.js';
import type { PatternList } from './cohort/pattern-list.js';
import { responsesOf } from './cohort/responses.js';
import { OTHER } from './cohort/types.js';
import { SHARED_SPREAD, doubtOf, type LossBounds } from './conversion.js';
import { contrastIn, type Question } from './question.js';
import { compositionTest, type Composition } from './statistics/composition.js';
import { isReplicated } from './statistics/contrast.js';
import { differenceOf, type Difference, type Measurement } from './statistics/difference.js';

/** The spread of ε between positions where it was not measured: the least that real amplicons have shown. */
const USUAL_SPREAD = 0.8;

export const NOTES = {
  unmeasured: 'a group has no sample with an estimate',
  confounded: 'the samples with an estimate are unpaired, or confounded with a covariate',
  unreplicated: 'no replicates',
};

const NO_DIFFERENCE: Difference = {
  means: [NaN, NaN],
  estimate: NaN,
  variance: NaN,
  freedom: NaN,
  unit: NaN,
  sampling: NaN,
  systematic: NaN,
};

type Kind = 'methylation' | 'entropy' | 'epialleles' | 'classes' | 'sites' | 'patterns';

/** A kind is empty where the sample does not show it. */
export interface Measured extends Record<Kind, Response[]> {
  sample: number;
  molecules: number;
  options: EstimateOptions;
}

export interface RegionDifferences<Each = Difference> {
  region: string;
  /** In the baseline and in the group. A trend has all of them in the second. */
  samples: number[];
  resolution?: Resolution;
  note?: string;
  methylation: Each;
  entropy: Each;
  /** Of the runs of four sites. */
  epialleles?: Composition;
  classes: Each[];
  /** By their names, and for each site its place in the cohort's spelling. */
  patterns: Each[];
  patternNames: string[];
  sites: Each[];
  sitePlaces: number[];
}

/** The rest of the molecules. Which of those are errors of a listed pattern is what its correction is unsure of. */
function restOf(shares: readonly Response[]): Response {
  const value = 1 - sum(shares.map((share) => share.value));
  const [perEpsilon, perLoss] = (['perEpsilon', 'perLoss'] as const).map((rate) => ({
    whole: -sum(shares.map((share) => share[rate].whole)),
    bySite: Math.hypot(...shares.map((share) => share[rate].bySite)),
  }));
  const noise = sum(shares.map((share) => share.spread - share.value * (1 - share.value)));
  const spread = Math.max(0, value * (1 - value) + noise);
  return { value, spread, bias: 0, perEpsilon, perLoss };
}

export function measure({ members, names, resolution, unlisted }: PatternList): Measured[] {
  const profiles = members.map(responsesOf);
  // Runs of four sites differ from each other, so every sample must have the same ones.
  const shown = profiles.map((profile) => profile.windows());
  const windowed = shown.filter(({ length }) => length > 0).map((own) => new Set(own));
  const windows = [...(windowed.at(0) ?? [])].filter((first) => windowed.every((own) => own.has(first)));
  return profiles.map((profile, at) => {
    const hasWindows = shown[at].length > 0 && windows.length > 0;
    const shares = members[at].resolution === 'sites' ? [] : profile.patterns(names);
    return {
      sample: members[at].sample,
      options: members[at].options,
      molecules: profile.molecules,
      methylation: [profile.methylation()],
      entropy: hasWindows ? [profile.entropy(windows)] : [],
      epialleles: hasWindows ? profile.epialleles(windows) : [],
      classes: profile.classes(),
      sites: profile.sites(),
      patterns: shares.length > 0 && (resolution !== 'patterns' || unlisted > 0) ? [...shares, restOf(shares)] : shares,
    };
  });
}

function measurementOf(response: Response, options: EstimateOptions): Measurement {
  const { value, spread, bias, perEpsilon, perLoss } = response;
  const { epsilon, epsilonSpread = USUAL_SPREAD, loss = 0 } = options;
  const slacks = [
    perEpsilon.whole * epsilon * SHARED_SPREAD.epsilon,
    perEpsilon.bySite * epsilon * epsilonSpread,
    perLoss.whole * loss * SHARED_SPREAD.loss,
    perLoss.bySite * loss * BACKGROUND_SPREAD,
    bias / 2,
  ];
  return { value, spread, slacks };
}

/** `bounds` are left out where conversion is known to be equal. */
export function differencesIn(
  region: string,
  { isCommon, names, resolution }: PatternList,
  measured: readonly Measured[],
  question: Question,
  bounds?: LossBounds,
): RegionDifferences {
  const sitePlaces = [...isCommon.keys()].filter((place) => isCommon[place]);
  const compared = measured.filter(({ sample }) => question.subjects.has(sample));
  const isLossKnown = compared.every(({ options }) => options.loss !== undefined);
  const contrastAmong = (members: readonly Measured[]) =>
    contrastIn(
      question,
      members.map(({ sample }) => sample),
    );
  const whole = contrastAmong(compared);

  function compare(kind: Kind) {
    const members = compared.filter((member) => member[kind].length > 0);
    const contrast = members.length === compared.length ? whole : contrastAmong(members);
    const molecules = members.map((member) => member.molecules);
    const differences = (members.at(0)?.[kind] ?? []).map((_, at): Difference => {
      if (!contrast) return NO_DIFFERENCE;
      const responses = members.map((member) => member[kind][at]);
      const measurements = responses.map((response, own) => measurementOf(response, members[own].options));
      const doubt = bounds && !isLossKnown ? doubtOf(bounds, responses) : undefined;
      return { ...differenceOf(contrast, measurements, molecules), doubt };
    });
    return { members, contrast, differences };
  }

  const [runs, patterns] = [compare('epialleles'), compare('patterns')];
  const values = runs.differences.map((_, at) => runs.members.map(({ epialleles }) => epialleles[at].value));
  const windows = values.length / 2 ** WINDOW;
  const positions = (whole?.used ?? [...compared.keys()]).map(
    (at) => question.subjects.get(compared[at].sample)?.position,
  );
  const inBaseline = question.span === undefined ? positions.filter((position) => position === 0).length : 0;
  const unphased = compared.length - patterns.members.length;
  const notes = [
    !whole && (new Set(positions).size < 2 ? NOTES.unmeasured : NOTES.confounded),
    whole && !isReplicated(whole) && NOTES.unreplicated,
    sitePlaces.length < isCommon.length &&
      `on the ${sitePlaces.length} of ${isCommon.length} sites that all samples have`,
    resolution !== 'patterns' && windows > 0 && 'composition in runs of four sites',
    unphased > 0 && `no whole patterns in ${unphased} of the samples`,
    compared.length > 0 &&
      windows <= sitePlaces.length - WINDOW &&
      `entropy in the ${windows} of ${sitePlaces.length - WINDOW + 1} runs of four sites that all samples show`,
  ];
  return {
    region,
    samples: [inBaseline, positions.length - inBaseline],
    resolution,
    note: notes.filter(Boolean).join('; ') || undefined,
    methylation: compare('methylation').differences.at(0) ?? NO_DIFFERENCE,
    entropy: compare('entropy').differences.at(0) ?? NO_DIFFERENCE,
    epialleles: runs.contrast && compositionTest(runs.contrast, values, runs.differences, windows),
    classes: compare('classes').differences,
    patterns: patterns.differences,
    patternNames: [...names.map((name) => respelt(name, isCommon)), OTHER],
    sites: compare('sites').differences,
    sitePlaces,
  };
}
