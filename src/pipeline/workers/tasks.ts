import { gzipSync } from 'node:zlib';
import type { Asked, RegionFit } from '../../compare/cohort/fit-region.js';
import type { RegionReadings } from '../../detect/readings.js';
import type { BackgroundEvents } from '../../estimate/estimate-region.js';
import type { EstimateSettings } from '../../estimate/options.js';
import { ChunkCaller, type CalledChunk, type ExtractPlan } from '../../extract/chunk-caller.js';
import type { Counters } from '../../extract/counters.js';
import { MateJoiner } from '../../extract/fragments/mate-joiner.js';
import { tallyReader } from '../../extract/fragments/tally.js';
import { countsOf, type SentRegion } from '../../extract/held-region.js';
import { isControl } from '../../extract/panel.js';
import { summariseTarget, type TargetSummary } from '../../extract/summarise.js';
import type { Chunk } from '../../formats/alignments/chunk.js';
import type { CramContainer } from '../../formats/alignments/cram-container.js';
import { formatVariant } from '../../output/allele-rows.js';
import { formatFragment } from '../../output/fragment-rows.js';
import { batchOf, formatRegion, type Batch } from '../../output/rows.js';
import { unpackMember, type PackedMember } from '../cohort/packed-member.js';
import { regionOptions } from '../region-options.js';
import { sharedBasesReader } from './cram-reference.js';

export type CohortFit = RegionFit & { readings?: RegionReadings };

/** For each target, where the part of its insert begins that shares no fragments with an earlier region. */
function ownStarts({ panel, settings }: ExtractPlan): number[] {
  let [contig, reach] = [-1, 0];
  return panel.targets.map((target) => {
    if (settings.assign === 'ends' || isControl(target)) return 0;
    const start = target.contig === contig ? reach : 0;
    [contig, reach] = [target.contig, Math.max(start, target.insertEnd)];
    return start;
  });
}

/** All the work that a thread can be given. Arguments and results can be sent between threads. */
export class Tasks {
  private extraction?: { plan: ExtractPlan; caller?: ChunkCaller; joiner: MateJoiner; ownStarts: number[] };
  private fragmentRows: string[] = [];

  configure(plan: ExtractPlan, sample: string): void {
    const trimmed = plan.settings.window !== undefined;
    const joiner = new MateJoiner(plan, (call) => this.fragmentRows.push(formatFragment(sample, call, trimmed)));
    this.extraction = { plan, joiner, ownStarts: ownStarts(plan) };
    this.fragmentRows = [];
  }

  /** Forgets the extraction, and frees its memory. */
  release(): void {
    this.extraction = undefined;
  }

  /** `bases` come from `shareBases`. */
  async decodeCram(container: CramContainer, bases: Uint8Array): Promise<Chunk[]> {
    const { decodeContainer } = await import('../../formats/alignments/cram-container.js');
    return decodeContainer(container, sharedBasesReader(this.configured.plan.panel, bases));
  }

  call(chunk: Chunk, fileName: string): CalledChunk | undefined {
    const { configured } = this;
    return (configured.caller ??= new ChunkCaller(configured.plan)).call(chunk, fileName);
  }

  /** Gives the new rows of the fragment table as a gzip member, if there are any. So do `stopWaiting` and `endFile`. */
  pair(reads: Int32Array[]): Uint8Array | undefined {
    for (const batch of reads) this.configured.joiner.add(batch);
    return this.takeFragmentRows();
  }

  stopWaiting(key: number): Uint8Array | undefined {
    this.configured.joiner.stopWaiting(key);
    return this.takeFragmentRows();
  }

  endFile(): Uint8Array | undefined {
    this.configured.joiner.releaseLoneReads(Infinity);
    return this.takeFragmentRows();
  }

  takeTallies(from: number, to: number): Int32Array {
    return this.configured.joiner.takeTallies(from, to);
  }

  counters(): Counters {
    return this.configured.joiner.counters;
  }

  /** `packed` holds each lane's tallies of the targets [from, to). */
  summarise(from: number, to: number, packed: Int32Array[]): TargetSummary[] {
    const { plan, ownStarts } = this.configured;
    const { targets, planes } = plan.panel;
    const talliesOf = tallyReader(packed);
    return targets
      .slice(from, to)
      .map((target, index) =>
        summariseTarget(planes, target, talliesOf(target), ownStarts[from + index], plan.settings),
      );
  }

  async learn(sent: SentRegion[], settings: EstimateSettings): Promise<BackgroundEvents[]> {
    const { backgroundOf } = await import('../../estimate/estimate-region.js');
    return sent.map(countsOf).map((region) => backgroundOf(region.patterns, regionOptions(region, settings)));
  }

  /** Estimates each region that can be, unless `settings` is undefined, and formats its rows. */
  async finish(
    sent: SentRegion[],
    settings: EstimateSettings | undefined,
    backgrounds: Map<string, BackgroundEvents>,
  ): Promise<Batch> {
    const regions = sent.map(countsOf);
    if (!settings) {
      return batchOf(
        regions.map((region) => ({
          ...formatRegion(region),
          variants: region.variants?.map((variant) => formatVariant(region, variant)),
        })),
      );
    }
    const { finishRegion } = await import('../finish-region.js');
    return batchOf(
      await Promise.all(regions.map((region) => finishRegion(region, settings, backgrounds.get(region.sample)))),
    );
  }

  /** `sought` has the places of the samples in which a source is looked for, if it is. */
  async fitCohort(region: string, packed: PackedMember[], asked: Asked[], sought?: Set<number>): Promise<CohortFit> {
    const { fitRegion } = await import('../../compare/cohort/fit-region.js');
    const members = packed.map(unpackMember);
    const fit = fitRegion(region, members, asked);
    if (!sought) return fit;
    const { readingsOf } = await import('../../detect/readings.js');
    const searched = members.filter(({ sample }) => sought.has(sample));
    return { ...fit, readings: readingsOf(region, searched) };
  }

  private get configured(): NonNullable<Tasks['extraction']> {
    if (!this.extraction) throw new Error('A task was run before its thread was configured.');
    return this.extraction;
  }

  private takeFragmentRows(): Uint8Array | undefined {
    const rows = this.fragmentRows.splice(0);
    return rows.length === 0 ? undefined : new Uint8Array(gzipSync(rows.join(''), { level: 1 }));
  }
}
