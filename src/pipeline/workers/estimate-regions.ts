// Estimates regions and formats their rows on all threads, in tasks of about equal size.
import pLimit from 'p-limit';
import { UsageError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { mean } from '../../base/summaries.js';
import { listed } from '../../base/text.js';
import { poolBackground, type BackgroundEvents } from '../../estimate/estimate-region.js';
import { MAX_SLOW_SITES, type EstimateSettings } from '../../estimate/options.js';
import type { Outline, SentRegion } from '../../extract/held-region.js';
import type { Batch } from '../../output/rows.js';
import type { WorkOptions } from '../options.js';
import { awaitedLater, type Pool } from './pool.js';

/** Work, counted in patterns, that fills a task. */
const TASK_WORK = 1000;
/** Work that repays one more thread's compiling the estimator, which takes as long as running it on this much. */
const THREAD_WORK = 12_000;
const REGION_WORK = 10;
/** What a sample's regions have in common is learned from at least so many of them, and of their molecules. */
const LENDERS = { regions: 24, molecules: 4500 };
/** Batches for each thread that may be done and wait for an earlier one. */
const BATCHES_AHEAD = 8;

/** Refuses, before any work, a region that slow mode cannot take. */
export function checkSlowMode(regions: readonly { name: string; sites: number }[], settings?: EstimateSettings): void {
  const large = regions.filter(({ sites }) => sites > MAX_SLOW_SITES);
  if (settings?.mode !== 'slow' || large.length === 0) return;
  throw new UsageError(
    `--mode slow tries all 2^n patterns and takes at most ${MAX_SLOW_SITES} sites, but ` +
      `${listed(large.map(({ name, sites }) => `${name} has ${sites}`))}. Use --mode fast, or shorter regions.`,
  );
}

/** Gives the results in order. Only a few batches are held at a time. */
async function* inBatches<T>(
  pool: Pool,
  regions: readonly Outline[],
  settings: EstimateSettings | undefined,
  run: (threads: number, batch: SentRegion[]) => Promise<T>,
): AsyncGenerator<T> {
  const workOf = ({ size }: Outline): number =>
    REGION_WORK + size.rows + (settings?.mode === 'slow' ? 2 ** size.width : 0);
  const threads = Math.ceil(regions.reduce((sum, region) => sum + workOf(region), 0) / THREAD_WORK);
  pool.grow(Math.min(regions.length, threads));
  const limit = pLimit(2 * pool.size);
  const waiting: Promise<T>[] = [];
  for (let to = 0; to < regions.length;) {
    const from = to;
    for (let work = 0; work < TASK_WORK && to < regions.length; to++) work += workOf(regions[to]);
    const batch = regions.slice(from, to).map(({ sent }) => sent);
    waiting.push(awaitedLater(limit(run, threads, batch)));
    if (waiting.length > BATCHES_AHEAD * pool.size) yield await waiting.splice(0, 1)[0];
  }
  yield* waiting;
}

/** The regions from which a sample's background is learned: spread evenly over the deeper ones. A lone one needs none. */
function lendersAmong(regions: readonly Outline[]): Outline[] {
  const byDepth = regions.filter(({ status }) => status === 'ok').sort((a, b) => b.size.fragments - a.size.fragments);
  if (byDepth.length < 2) return [];
  const deeper = byDepth.slice(0, Math.ceil(byDepth.length / 2));
  const usual = mean(deeper.map(({ molecules, size }) => molecules.value || size.fragments));
  const count = Math.min(byDepth.length, Math.max(LENDERS.regions, Math.ceil(LENDERS.molecules / usual)));
  const step = Math.max(1, byDepth.length / 2 / count);
  return Array.from({ length: count }, (_, index) => byDepth[Math.floor(index * step)]);
}

/** By sample, the background that its regions share. */
async function sampleBackgrounds(
  pool: Pool,
  regions: readonly Outline[],
  settings: EstimateSettings,
): Promise<Map<string, BackgroundEvents>> {
  const bySample = groupBy(settings.model === 'library' ? regions : [], ({ sample }) => sample);
  const groups = Array.from(bySample.values(), lendersAmong).filter(({ length }) => length > 0);
  const events: BackgroundEvents[] = [];
  const learn = (threads: number, batch: SentRegion[]) => pool.runAmong(threads, 'learn', batch, settings);
  for await (const batch of inBatches(pool, groups.flat(), undefined, learn)) events.push(...batch);
  return new Map(groups.map((lenders) => [lenders[0].sample, poolBackground(events.splice(0, lenders.length))]));
}

/** With no `settings` it only formats. `regions` may be a share of `all`, and get the same rows as if they were not. */
export async function* estimateRegions(
  pool: Pool,
  regions: readonly Outline[],
  settings: EstimateSettings | undefined,
  onProgress: WorkOptions['onProgress'],
  all = regions,
): AsyncGenerator<Batch> {
  const backgrounds = settings ? await sampleBackgrounds(pool, all, settings) : new Map<string, BackgroundEvents>();
  let done = 0;
  yield* inBatches(pool, regions, settings, async (threads, batch) => {
    const finished = await pool.runAmong(threads, 'finish', batch, settings, backgrounds);
    if (settings) onProgress?.({ stage: 'estimating', done: (done += batch.length), total: regions.length });
    return finished;
  });
}
