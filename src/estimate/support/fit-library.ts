// Selects the patterns and learns the background, by turns.
import { hammingDistance } from '../bits.js';
import { RATE_NAMES, byRate, mostBackground, noEvents } from '../library/background.js';
import type { BackgroundEvents } from '../library/background.js';
import { learnBackground, type Learned } from '../library/learn.js';
import { createLibrary, designEffectOf } from '../library/library.js';
import { thinned, type Observations } from '../observations.js';
import type { Settings } from '../options.js';
import type { WeightedPattern } from '../pattern-set.js';
import { Proposals } from './proposals.js';
import { mostPatterns, selectPatterns } from './select.js';
import { SupportTest } from './support-test.js';

export interface LibraryFit extends Learned {
  patterns: readonly WeightedPattern[];
  leastFragments: number;
  /** Whether few patterns and a small background fail to describe the fragments. */
  isDiffuse: boolean;
}

const MOST_ROUNDS = 6;
/** Rows enough to learn three rates from. */
const LEARNING_ROWS = 3000;
/** A region is diffuse if more than this share of its fragments is not accounted for. */
const MOST_UNACCOUNTED = 0.1;

/** A share of the fragments that is enough to learn from, with the settings that hold for it. */
export function learningSample(observations: Observations, settings: Settings): [Observations, Settings] {
  const part = thinned(observations, LEARNING_ROWS);
  if (part === observations || settings.molecules === undefined) return [part, settings];
  const copies = ((designEffectOf(observations.fragments, settings) - 1) * part.fragments) / observations.fragments;
  return [part, { ...settings, molecules: part.fragments / (1 + copies) }];
}

const isSameSet = (a: readonly WeightedPattern[], b: readonly WeightedPattern[]): boolean =>
  a.length === b.length && a.every(({ pattern }, index) => hammingDistance(pattern, b[index].pattern) === 0);

/**
 * The background starts at a third of the most that it may be, which the test tolerates being off by. From 0, the
 * patterns that it makes would be selected first, and leave it nothing to explain; from the most, it would keep true ones.
 */
export function fitLibrary(
  observations: Observations,
  settings: Settings,
  contenders: readonly WeightedPattern[],
  sample: BackgroundEvents,
): LibraryFit {
  const learns = settings.model === 'library';
  const most = mostBackground(settings);
  const designEffect = designEffectOf(observations.fragments, settings);
  const proposals = new Proposals(observations, contenders);
  const [part, partSettings] = learns ? learningSample(observations, settings) : [observations, settings];
  const background = byRate((name) => settings[name] ?? (learns ? most[name] / 3 : 0));
  let learned: Learned = { background, events: byRate(noEvents), strays: 0, unexplained: 0 };
  let patterns: readonly WeightedPattern[] = [];
  for (let round = 1; ; round++) {
    const library = createLibrary(settings, learned.background, designEffect, settings.errorMargin);
    const test = new SupportTest(library, observations.fragments, settings);
    const mixture = selectPatterns(proposals, test, patterns);
    const isSettled = !learns || round === MOST_ROUNDS || isSameSet(patterns, mixture.components);
    patterns = mixture.components;
    if (isSettled) {
      const isCapped = RATE_NAMES.some(
        (name) => name !== 'chimeras' && settings[name] === undefined && learned.background[name] >= most[name],
      );
      const isDiffuse =
        isCapped || learned.strays + learned.unexplained > MOST_UNACCOUNTED || patterns.length >= mostPatterns(mixture);
      return { ...learned, patterns, leastFragments: test.leastFragments, isDiffuse };
    }
    learned = learnBackground(
      part,
      designEffectOf(part.fragments, partSettings),
      settings,
      patterns,
      learned.background,
      sample,
    );
  }
}
