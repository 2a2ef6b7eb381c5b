// Selects the patterns and learns the background, by turns.
import { bitAt } from '../../bits.js';
import { LONG_SHARE, thinned, type Observations } from '../../observations.js';
import { MOST_UNACCOUNTED, designEffectOf, type Settings } from '../../options.js';
import type { WeightedPattern } from '../../pattern-set.js';
import { RATE_NAMES, byRate, mostBackground, noEvents, type BackgroundEvents } from '../library/background.js';
import { learnBackground, type Learned } from '../library/learn.js';
import { createLibrary, type Background } from '../library/library.js';
import { Proposals } from './proposals.js';
import { selectPatterns } from './select.js';
import { SupportTest, nearestTo } from './support-test.js';

export interface LibraryFit extends Learned {
  patterns: readonly WeightedPattern[];
  /** Whether few patterns and a small background fail to describe the fragments. */
  isDiffuse: boolean;
}

const MOST_ROUNDS = 6;
/** Rates that move by less than this share need no new selection. */
const SETTLED_CHANGE = 0.05;
/** Patterns in the first round, which is quick even where the region is diffuse, and from which a region is diffuse. */
const FIRST_PATTERNS = 16;
const MOST_PATTERNS = 100;
/** Molecules that should be read exactly, if their want is to show anything. */
const LEAST_EXACT = 25;
/** A table with this many times the rows that rates are learned from is first selected from those alone. */
const LARGE_TABLE = 8;
/** With no chimeras or rates to fit, more are affordable: each has an entry for every row. */
const MOST_INDEPENDENT = { patterns: 1024, entries: 4e6 };

/** A share of the fragments that is enough to learn from, with the settings that hold for it. */
export function learningSample(observations: Observations, settings: Settings): [Observations, Settings] {
  const part = thinned(observations);
  if (part === observations || settings.molecules === undefined) return [part, settings];
  const copies = ((designEffectOf(observations.fragments, settings) - 1) * part.fragments) / observations.fragments;
  return [part, { ...settings, molecules: part.fragments / (1 + copies) }];
}

const isSameSet = (a: readonly WeightedPattern[], b: readonly WeightedPattern[]): boolean =>
  a.length === b.length && a.every(({ pattern }) => nearestTo(pattern, b).distance === 0);

const isSameBackground = (a: Background, b: Background): boolean =>
  RATE_NAMES.every((name) => Math.abs(a[name] - b[name]) <= SETTLED_CHANGE * b[name]);

/**
 * Whether too few fragments are read alike for any list of patterns to describe them. Even with the most background a
 * share of the molecules is read exactly, and those of a supported pattern then have twins.
 */
export function isPlainlyDiffuse(
  { completeRows, completeFragments, counts, fragments, bits, sites, words }: Observations,
  settings: Settings,
): boolean {
  if (settings.model !== 'library' || completeFragments < LONG_SHARE * fragments) return false;
  const limits = mostBackground(settings);
  const most = byRate((name) => settings[name] ?? limits[name]);
  const { errors, intact } = createLibrary(settings, most, 1, settings.errorMargin);
  let [exact, twins, triplets] = [0, 0, 0];
  for (let row = 0; row < completeRows; row++) {
    let chance = intact;
    for (let site = 0; site < sites; site++) chance *= errors.match[2 * site + bitAt(bits, row * words, site)];
    exact += counts[row] * chance;
    if (row < MOST_PATTERNS && counts[row] >= 2) twins += counts[row];
    if (row < MOST_PATTERNS && counts[row] >= 3) triplets += counts[row];
  }
  return exact / designEffectOf(fragments, settings) >= LEAST_EXACT && twins < exact && triplets < exact / 3;
}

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
  const proposals = new Proposals(observations, contenders);
  const select = (
    background: Background,
    earlier: readonly WeightedPattern[],
    most: number,
  ): readonly WeightedPattern[] => {
    const library = createLibrary(
      settings,
      background,
      designEffectOf(observations.fragments, settings),
      settings.errorMargin,
    );
    return selectPatterns(proposals, new SupportTest(library, observations.fragments, settings), earlier, most);
  };
  if (settings.model === 'independent') {
    const background = byRate((name) => settings[name] ?? 0);
    const most = Math.max(
      MOST_PATTERNS,
      Math.min(MOST_INDEPENDENT.patterns, MOST_INDEPENDENT.entries / observations.rows),
    );
    const patterns = select(background, [], most);
    return { background, events: byRate(noEvents), strays: 0, unexplained: 0, patterns, isDiffuse: false };
  }

  const [part, partSettings] = learningSample(observations, settings);
  const learn = (patterns: readonly WeightedPattern[], start: Background): Learned =>
    learnBackground(part, designEffectOf(part.fragments, partSettings), settings, patterns, start, sample);
  const limits = mostBackground(settings);
  const isAtLimit = ({ background }: Learned): boolean =>
    RATE_NAMES.some((name) => settings[name] === undefined && background[name] >= limits[name]);
  const rough =
    observations.rows > LARGE_TABLE * part.rows ? fitLibrary(part, partSettings, contenders, sample) : undefined;
  const start = rough?.isDiffuse === false ? rough : undefined;
  let used = start?.background ?? byRate((name) => settings[name] ?? limits[name] / 3);
  let most = start ? MOST_PATTERNS : FIRST_PATTERNS;
  let patterns = select(used, start?.patterns ?? [], most);
  let learned = learn(patterns, used);
  for (let round = 1; round < MOST_ROUNDS; round++) {
    // The commonest patterns come first, so further ones would explain no more than these do.
    if (((1 - learned.strays) / patterns.length) * MOST_PATTERNS < 1 - MOST_UNACCOUNTED) break;
    // Further patterns could take from a rate, but if twice the first few leave one at its limit, the region is diffuse.
    const isCutShort = patterns.length > most / 2;
    if (isAtLimit(learned) ? round > 1 || !isCutShort : !isCutShort && isSameBackground(used, learned.background))
      break;
    const earlier = patterns;
    patterns = select((used = learned.background), earlier, (most = Math.min(2 * most, MOST_PATTERNS)));
    if (isSameSet(earlier, patterns)) break;
    learned = learn(patterns, used);
  }
  const isCrowded = patterns.length >= (1 - MOST_UNACCOUNTED) * MOST_PATTERNS;
  return {
    ...learned,
    patterns,
    isDiffuse: isAtLimit(learned) || isCrowded || learned.strays + learned.unexplained > MOST_UNACCOUNTED,
  };
}
