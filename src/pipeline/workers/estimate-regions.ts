// Estimates regions and formats their rows on all threads, in tasks of about equal size.
import pLimit from 'p-limit';
import { UsageError } from '../../base/errors.js';
import { countFragments } from '../../base/pattern-counts.js';
import { listed } from '../../base/text.js';
import { poolBackground, type BackgroundEvents } from '../../estimate/estimate-region.js';
import { MAX_SLOW_SITES, type EstimateSettings } from '../../estimate/options.js';
import type { RegionCounts } from '../../extract/region-counts.js';
import type { RegionText } from '../../output/rows.js';
import type { WorkOptions } from '../options.js';
import type { Pool } from './pool.js';

/** Work, counted in patterns, that fills a task. */
const TASK_WORK = 1000;
/** Work that repays one more thread's compiling the estimator, which takes as long as running it on this much. */
const THREAD_WORK = 12_000;
const REGION_WORK = 10;
/** Regions enough to show what a sample's have in common. */
const MOST_LENDERS = 24;

/** Refuses, before any work, a region that slow mode cannot take. */
export function checkSlowMode(regions: readonly { name: string; sites: number }[], settings?: EstimateSettings): void {
  const large = regions.filter(({ sites }) => sites > MAX_SLOW_SITES);
  if (settings?.mode !== 'slow' || large.length === 0) return;
  throw new UsageError(
    `--mode slow tries all 2^n patterns and takes at most ${MAX_SLOW_SITES} sites, but ` +
      `${listed(large.map(({ name, sites }) => `${name} has ${sites}`))}. Use --mode fast, or shorter regions.`,
  );
}

async function inBatches<T>(
  pool: Pool,
  regions: readonly RegionCounts[],
  settings: EstimateSettings | undefined,
  run: (threads: number, batch: RegionCounts[]) => Promise<T[]>,
): Promise<T[]> {
  const workOf = ({ patterns }: RegionCounts): number =>
    REGION_WORK + patterns.length + (settings?.mode === 'slow' ? 2 ** (patterns[0]?.pattern.length ?? 0) : 0);
  const threads = Math.ceil(regions.reduce((sum, region) => sum + workOf(region), 0) / THREAD_WORK);
  pool.grow(Math.min(regions.length, threads));
  const batches: RegionCounts[][] = [];
  for (let to = 0; to < regions.length;) {
    const from = to;
    for (let work = 0; work < TASK_WORK && to < regions.length; to++) work += workOf(regions[to]);
    batches.push(regions.slice(from, to));
  }
  return (await pLimit(2 * pool.size).map(batches, (batch) => run(threads, batch))).flat();
}

/** The regions from which a sample's background is learned: spread evenly over the deeper ones. A lone one needs none. */
function lendersAmong(regions: readonly RegionCounts[]): RegionCounts[] {
  const byDepth = regions
    .filter(({ status }) => status === 'ok')
    .map((region) => ({ region, depth: countFragments(region.patterns) }))
    .sort((a, b) => b.depth - a.depth);
  const count = byDepth.length > 1 ? Math.min(byDepth.length, MOST_LENDERS) : 0;
  const step = Math.max(1, byDepth.length / 2 / count);
  return Array.from({ length: count }, (_, index) => byDepth[Math.floor(index * step)].region);
}

/** By sample, the background that its regions share. */
export async function sampleBackgrounds(
  pool: Pool,
  regions: readonly RegionCounts[],
  settings: EstimateSettings,
): Promise<Map<string, BackgroundEvents>> {
  const bySample = new Map<string, RegionCounts[]>();
  for (const region of settings.model === 'library' ? regions : []) {
    if (!bySample.get(region.sample)?.push(region)) bySample.set(region.sample, [region]);
  }
  const groups = Array.from(bySample.values(), lendersAmong).filter(({ length }) => length > 0);
  const events = await inBatches(pool, groups.flat(), undefined, (threads, batch) =>
    pool.runAmong(threads, 'learn', batch, settings),
  );
  return new Map(groups.map((lenders) => [lenders[0].sample, poolBackground(events.splice(0, lenders.length))]));
}

/** With no `settings` it only formats. `regions` may be a share of `all`, and get the same rows as if they were not. */
export async function estimateRegions(
  pool: Pool,
  regions: readonly RegionCounts[],
  settings: EstimateSettings | undefined,
  onProgress: WorkOptions['onProgress'],
  all = regions,
): Promise<RegionText[]> {
  const backgrounds = settings ? await sampleBackgrounds(pool, all, settings) : new Map<string, BackgroundEvents>();
  let done = 0;
  return inBatches(pool, regions, settings, async (threads, batch) => {
    const texts = await pool.runAmong(threads, 'finish', batch, settings, backgrounds);
    if (settings) onProgress?.({ stage: 'estimating', done: (done += batch.length), total: regions.length });
    return texts;
  });
}
