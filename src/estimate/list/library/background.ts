// Loss, gain and chimeras: what the counts of a region say of each, and how that is weighed with the sample's.
import { CHEMISTRY, type Settings } from '../../options.js';
import type { Rate } from '../../types.js';
import { excessRatio } from '../deviance.js';
import type { Background } from './library.js';

export const RATE_NAMES = ['loss', 'gain', 'chimeras'] as const;
export type RateName = (typeof RATE_NAMES)[number];
export const byRate = <T>(make: (name: RateName) => T): Record<RateName, T> => ({
  loss: make('loss'),
  gain: make('gain'),
  chimeras: make('chimeras'),
});

/** In molecules: the `chances` that there were, the `events` seen, and those that ε and η would give alone. */
export interface Events {
  chances: number;
  events: number;
  explained: number;
}

export type BackgroundEvents = Record<RateName, Events>;

/** The order of each rate in real libraries; for loss, the middle of nine kits (Holmes et al. 2014). It sets only weights. */
const TYPICAL: Background = { loss: 0.015, gain: 0.005, chimeras: 0.03 };
/** What is assumed without any evidence, with the weight of one typical event. */
const ASSUMED: Background = { ...TYPICAL, gain: 0 };
/** The most that the sample weighs in a region, in typical events. */
const SAMPLE_EVENTS = 4;
/** The log-likelihood ratio beyond which a site, or a region, is no part of what the others share. */
const OUTLYING = 4;

/** Background must stay small, or it would swallow real, diffuse methylation. A CpG may convert half as well as ε says. */
export const mostBackground = ({ epsilon }: Settings): Background => ({
  loss: 0.06,
  gain: 0.02 + epsilon,
  chimeras: 0.2,
});

export const noEvents = (): Events => ({ chances: 0, events: 0, explained: 0 });

function total(parts: readonly Events[]): Events {
  const sum = noEvents();
  for (const { chances, events, explained } of parts) {
    sum.chances += chances;
    sum.events += events;
    sum.explained += explained;
  }
  return sum;
}

/** The rate that `own` shows, drawn towards the sample's, which is drawn towards what is assumed. */
export function rateOf(name: RateName, own: Events, sample: Events): number {
  const weighed = ({ chances, events, explained }: Events, prior: number, weight: number): number =>
    Math.max(0, (events - explained + weight * prior) / (chances + weight));
  const unit = 1 / TYPICAL[name];
  // What other regions show beyond chemistry may be their own diversity.
  const lent = Math.min(weighed(sample, ASSUMED[name], unit), name === 'gain' ? 1 : CHEMISTRY[name]);
  return weighed(own, lent, Math.min(unit + sample.chances, SAMPLE_EVENTS * unit));
}

/** The rate in `own` alone; NaN unless a typical one would be known within a third. */
export const seenRate = (name: RateName, { chances, events, explained }: Events): number =>
  chances * TYPICAL[name] >= 10 ? Math.max(0, (events - explained) / chances) : NaN;

export function sourceOf(name: RateName, own: Events, sample: Events): Rate['source'] {
  const [ownEvents, sampleEvents] = [own.chances * TYPICAL[name], sample.chances * TYPICAL[name]];
  if (ownEvents >= Math.max(1, Math.min(sampleEvents, SAMPLE_EVENTS))) return 'region';
  return sampleEvents >= 1 ? 'sample' : 'unknown';
}

/**
 * The sum of the parts that share one rate. Background strikes all alike, so a part far above the others holds something
 * else: a true pattern among sites, or real diversity among regions. The lower half sets the first baseline.
 */
export function sharedEvents(name: RateName, parts: readonly Events[], spread: number, sample = noEvents()): Events {
  const excess = ({ chances, events, explained }: Events): number => (events - explained) / chances;
  const sorted = parts.filter(({ chances }) => chances > 0).sort((a, b) => excess(a) - excess(b));
  let shared = total(sorted.slice(0, Math.floor(sorted.length / 2) + 1));
  for (let round = 0; round < 3; round++) {
    const rate = rateOf(name, shared, sample);
    shared = total(
      sorted.filter(({ chances, events, explained }) => {
        const mean = explained + rate * chances;
        return excessRatio(events, mean, (spread * Math.min(1, (2 * rate * chances) / mean)) ** 2) < OUTLYING;
      }),
    );
  }
  return shared;
}

/** Real amplicons of one sample differ by about this coefficient of variation. */
const SPREAD_BETWEEN_REGIONS = 0.5;

/** What the regions of a sample have in common. One deep region counts for no more than the others do when they are known. */
export function poolBackground(regions: readonly BackgroundEvents[]): BackgroundEvents {
  return byRate((name) => {
    const parts = regions.map(({ [name]: { chances, events, explained } }) => {
      const scale = 1 / (1 + (chances * TYPICAL[name] * SPREAD_BETWEEN_REGIONS ** 2) / SAMPLE_EVENTS);
      return { chances: scale * chances, events: scale * events, explained: scale * explained };
    });
    return sharedEvents(name, parts, SPREAD_BETWEEN_REGIONS);
  });
}
