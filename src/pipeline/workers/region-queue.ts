import pLimit from 'p-limit';
import type { LimitFunction } from 'p-limit';
import { UsageError, listed } from '../../errors.js';
import { MAX_SLOW_SITES, type EstimateSettings } from '../../estimate/options.js';
import type { RegionCounts } from '../../extract/region-counts.js';
import type { RegionText } from '../../output/rows.js';
import type { WorkOptions } from '../options.js';
import { awaitedLater } from './pool.js';
import type { Pool } from './pool.js';

/** Work, counted in patterns, that fills a task. */
const TASK_WORK = 1500;
/** Work that repays one more thread's compiling the estimator, which takes as long as running it on this much. */
const THREAD_WORK = 12_000;
const REGION_WORK = 10;

/** Estimates regions and formats their rows, in tasks of about equal size. With no settings it only formats. */
export class RegionQueue {
  private readonly limit: LimitFunction = pLimit(1);
  private done = 0;
  private total = 0;
  private work = 0;
  private announced = false;

  constructor(
    private readonly pool: Pool,
    private readonly settings: EstimateSettings | undefined,
    private readonly onProgress: WorkOptions['onProgress'],
  ) {}

  /** Refuses, before any work, a region that slow mode cannot take. */
  checkSizes(regions: readonly { name: string; sites: number }[]): void {
    const large = regions.filter(({ sites }) => sites > MAX_SLOW_SITES);
    if (this.settings?.mode !== 'slow' || large.length === 0) return;
    throw new UsageError(
      `--mode slow tries all 2^n patterns and takes at most ${MAX_SLOW_SITES} sites, but ` +
        `${listed(large.map(({ name, sites }) => `${name} has ${sites}`))}. Use --mode fast, or shorter regions.`,
    );
  }

  /** Announces the last regions, and starts the workers that they call for. */
  beforeRest(regions: readonly RegionCounts[]): void {
    const work = regions.reduce((sum, region) => sum + this.workOf(region), 0);
    this.pool.grow(Math.min(regions.length, Math.ceil(work / THREAD_WORK)));
    this.announced = true;
  }

  take(regions: RegionCounts[]): Promise<RegionText[]> {
    this.limit.concurrency = 2 * this.pool.size;
    this.total += regions.length;
    for (const region of regions) this.work += this.workOf(region);
    const tasks: Promise<RegionText[]>[] = [];
    for (let to = 0; to < regions.length;) {
      const from = to;
      for (let work = 0; work < TASK_WORK && to < regions.length; to++) work += this.workOf(regions[to]);
      const batch = regions.slice(from, to);
      tasks.push(this.limit(() => this.finish(batch)));
    }
    return awaitedLater(Promise.all(tasks).then((batches) => batches.flat()));
  }

  private async finish(batch: RegionCounts[]): Promise<RegionText[]> {
    const texts = await this.pool.runAmong(Math.ceil(this.work / THREAD_WORK), 'finish', batch, this.settings);
    this.done += batch.length;
    if (this.announced && this.settings) this.onProgress?.({ stage: 'estimating', done: this.done, total: this.total });
    return texts;
  }

  private workOf({ patterns }: RegionCounts): number {
    const candidates = this.settings?.mode === 'slow' ? 2 ** (patterns[0]?.pattern.length ?? 0) : 0;
    return REGION_WORK + patterns.length + candidates;
  }
}
