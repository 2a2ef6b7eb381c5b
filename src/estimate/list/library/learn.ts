// Fits the background by EM, for patterns that are taken as true.
import { floats } from '../../arrays.js';
import { bitAt } from '../../bits.js';
import { changedOrMisread } from '../../error-model.js';
import type { Observations } from '../../observations.js';
import { BACKGROUND_SPREAD, type Settings } from '../../options.js';
import type { WeightedPattern } from '../../pattern-set.js';
import { divide, dot } from '../../vectors.js';
import {
  RATE_NAMES,
  byRate,
  mostBackground,
  noEvents,
  rateOf,
  sharedEvents,
  type BackgroundEvents,
  type Events,
} from './background.js';
import { LEAST_STRAYS, createLibrary, type Background } from './library.js';
import { Mixture } from './mixture.js';

export interface Learned {
  background: Background;
  events: BackgroundEvents;
  /** The share of fragments that are like none of the patterns. They are kept out of the rates. */
  strays: number;
  /** Changes for each fragment, at the least, that the rates in use leave unexplained. */
  unexplained: number;
}

const MOST_STEPS = 40;
/** In every rate. */
const TOLERANCE = 2e-4;
/** Fewer sites cannot show that a rate is shared, rather than a pattern. */
const FEWEST_SITES = 3;
const FIRST_STRAYS = 0.01;

/** Adds the calls of one component to those at 4 × site + 2 × its state there + the state read. */
function addByState(tally: Float64Array, pattern: Int32Array, calls: Float64Array): void {
  for (let call = 0; call < calls.length; call++)
    tally[4 * (call >> 1) + 2 * bitAt(pattern, 0, call >> 1) + (call & 1)] += calls[call];
}

/** For each site, the calls of molecules that are unmethylated there, and then of those that are methylated. */
function siteEvents(mixture: Mixture, { epsilon, eta }: Settings): Events[][] {
  const { components, library } = mixture;
  const tally = floats(4 * eta.length);
  components.forEach((component) => addByState(tally, component.pattern, mixture.callsOf(component)));
  return [0, 1].map((state) =>
    eta.map((error, site) => {
      const at = 4 * site + 2 * state;
      const chances = (tally[at] + tally[at + 1]) / library.designEffect;
      const explained = state === 0 ? changedOrMisread(epsilon, error) : error;
      return {
        chances: chances * (1 - 2 * explained),
        events: tally[at + 1 - state] / library.designEffect,
        explained: chances * explained,
      };
    }),
  );
}

/** Most chimeras look like one of their parents. The chances are the molecules that would not, and the events those that do not. */
function chimeraEvents({ chimeric, fitted, library, observations, stray }: Mixture, rate: number): Events {
  const tally = noEvents();
  for (let row = 0; row < fitted.length && rate > 0; row++) {
    if (fitted[row] === 0) continue;
    const displaced = ((fitted[row] - chimeric[row] - stray[row]) * (1 - library.intact)) / library.intact;
    const change = (observations.counts[row] / library.designEffect) * ((chimeric[row] - displaced) / fitted[row]);
    if (change > 0) tally.events += change;
    else tally.chances -= change / rate;
  }
  return tally;
}

function unexplainedChanges(sites: readonly Events[], rate: number, spread: number): number {
  let excess = 0;
  let variance = 0;
  for (const { chances, events, explained } of sites) {
    const mean = explained + rate * chances;
    excess += events - mean;
    variance += mean + (spread * mean) ** 2;
  }
  return Math.max(0, excess - 3 * Math.sqrt(variance));
}

export function learnBackground(
  observations: Observations,
  designEffect: number,
  settings: Settings,
  patterns: readonly WeightedPattern[],
  start: Background,
  sample: BackgroundEvents,
): Learned {
  const { rows, shares } = observations;
  const strayShares = floats(rows);
  const most = mostBackground(settings);
  const spreads = { loss: BACKGROUND_SPREAD, gain: Math.max(BACKGROUND_SPREAD, settings.epsilonSpread ?? 0) };
  let learned: Learned = { background: start, events: byRate(noEvents), strays: FIRST_STRAYS, unexplained: 0 };
  for (let step = 0, change = Infinity; step < MOST_STEPS && change > TOLERANCE; step++) {
    const { background: last, strays: lastStrays } = learned;
    const library = createLibrary(settings, last, designEffect);
    library.strays = Math.max(LEAST_STRAYS, lastStrays / (1 - lastStrays));
    const mixture = Mixture.of(observations, library, patterns);
    const strays = dot(shares, divide(strayShares, mixture.stray, mixture.fitted));

    const [unmethylated, methylated] = siteEvents(mixture, settings);
    const shared = (name: 'loss' | 'gain', sites: Events[]): Events =>
      sites.filter(({ chances }) => chances > 0).length < FEWEST_SITES
        ? noEvents()
        : sharedEvents(name, sites, spreads[name], sample[name]);
    const events = {
      loss: shared('loss', methylated),
      gain: shared('gain', unmethylated),
      chimeras: observations.sites < FEWEST_SITES ? noEvents() : chimeraEvents(mixture, last.chimeras),
    };
    const background = byRate(
      (name) => settings[name] ?? Math.min(most[name], rateOf(name, events[name], sample[name])),
    );
    const changes =
      unexplainedChanges(methylated, background.loss, spreads.loss) +
      unexplainedChanges(unmethylated, background.gain, spreads.gain);
    learned = {
      background,
      events,
      strays: Math.min(strays, 0.99),
      unexplained: (changes * designEffect) / observations.fragments,
    };
    change = Math.max(
      Math.abs(learned.strays - lastStrays) / 5,
      ...RATE_NAMES.map((name) => Math.abs(background[name] - last[name])),
    );
    const frequencies = mixture.steppedFrequencies();
    patterns = mixture.components.map(({ pattern }, index) => ({ pattern, frequency: frequencies[index] }));
  }
  return learned;
}
