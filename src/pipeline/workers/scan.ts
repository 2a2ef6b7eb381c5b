// One pass over the reads: chunks are called on any thread, and mates are joined on the thread that owns their lane.
import pLimit from 'p-limit';
import { DataError } from '../../base/errors.js';
import { grouped, listed } from '../../base/text.js';
import type { CalledChunk, ExtractPlan } from '../../extract/chunk-caller.js';
import { addFields, emptyCounters, totalRecords, type Counters } from '../../extract/counters.js';
import type { Target } from '../../extract/panel.js';
import { MAX_MATE_DISTANCE } from '../../extract/settings.js';
import type { TargetSummary } from '../../extract/summarise.js';
import type { ContainerTally, RecordTotals } from '../../formats/alignments/file.js';
import type { NamedReading } from '../../formats/alignments/library.js';
import { sortKey } from '../../formats/alignments/record.js';
import type { WorkOptions } from '../options.js';
import { callChunks } from './call-chunks.js';
import { awaitedLater, type Pool } from './pool.js';

/** Bases of targets that are summarised in one task. */
const BATCH_BASES = 30_000;
/** Chunks whose reads go to their lanes in one message. */
const CHUNKS_A_PAIRING = 2;
const PAIRINGS_IN_FLIGHT = 4;
const SUMMARIES_WAITING = 8;

export interface ScanSinks extends Pick<WorkOptions, 'onProgress'> {
  /** Takes the targets from number `from` on, as soon as no more reads can come for them. */
  onSummaries(from: number, summaries: TargetSummary[]): void;
  onUmis(examples: Pick<CalledChunk, 'withUmi' | 'withoutUmi'>): void;
  onFragmentRows(gzipped: Uint8Array): Promise<void>;
}

/** Puts the records that were passed over into the counters that they would have ended in. */
function addUnread(counters: Counters, { mapped, unmapped }: RecordTotals): void {
  const unread = mapped + unmapped - totalRecords(counters);
  if (unread < 0) throw new DataError('it counts fewer records than the file holds');
  const unreadUnmapped = Math.min(unread, Math.max(0, unmapped - counters.unmapped));
  counters.unmapped += unreadUnmapped;
  counters.off_target += unread - unreadUnmapped;
}

function addPassedOver(counters: Counters, readings: readonly NamedReading[]): void {
  const tallies = readings.flatMap(({ reading }) => reading.containers ?? []);
  const total = (field: keyof ContainerTally): number => tallies.reduce((sum, tally) => sum + tally[field], 0);
  const decoded = totalRecords(counters);
  if (tallies.length === readings.length && decoded !== total('given')) {
    throw new DataError(
      `${listed(readings.map(({ name }) => name))} gave ${grouped(decoded)} records where its containers count ${grouped(total('given'))}. Copy or make the file again.`,
    );
  }
  counters.unmapped += total('unmapped');
  counters.off_target += total('mapped');
}

/** Only a reading that is alone may use an index. */
export async function scanReads(
  readings: readonly NamedReading[],
  plan: ExtractPlan,
  pool: Pool,
  sinks: ScanSinks,
): Promise<Counters> {
  const { targets } = plan.panel;
  const lanes = Array.from({ length: plan.lanes }, (_, lane) => lane);
  const counters = emptyCounters();
  const limit = pLimit(2 * pool.size);
  const summarising: Promise<void>[] = [];
  const pairings: Promise<(Uint8Array | undefined)[]>[] = [];
  let unpaired: Int32Array[][] = [];
  let finalTargets = 0;

  const settle = async (left: number): Promise<void> => {
    for (const pairing of pairings.splice(0, Math.max(0, pairings.length - left))) {
      for (const rows of await pairing) if (rows) await sinks.onFragmentRows(rows);
    }
  };
  const pair = (): void => {
    const replies = lanes.map((lane) =>
      pool.runOn(
        lane,
        'pair',
        unpaired.map((reads) => reads[lane]),
      ),
    );
    pairings.push(awaitedLater(Promise.all(replies)));
    unpaired = [];
  };
  const summarise = async (from: number, to: number): Promise<void> => {
    const packed = await Promise.all(lanes.map((lane) => pool.runOn(lane, 'takeTallies', from, to)));
    sinks.onSummaries(from, await pool.run('summarise', from, to, packed));
  };
  /** Closes the targets that no record from `key` on, nor a mate of one, can touch. */
  const closeTargets = (key: number): void => {
    const isPassed = (target?: Target): boolean =>
      !!target && sortKey(target.contig, target.end + MAX_MATE_DISTANCE) <= key;
    if (!isPassed(targets[finalTargets])) return;
    pairings.push(awaitedLater(Promise.all(lanes.map((lane) => pool.runOn(lane, 'stopWaiting', key)))));
    while (isPassed(targets[finalTargets])) {
      const from = finalTargets;
      for (let bases = 0; bases < BATCH_BASES / pool.size && isPassed(targets[finalTargets]); finalTargets++) {
        bases += targets[finalTargets].end - targets[finalTargets].start;
        // Deep targets are few, and each is worth a task of its own.
        if (targets.length <= 16 * pool.size) bases = Infinity;
      }
      summarising.push(awaitedLater(limit(summarise, from, finalTargets)));
    }
  };

  const sizeOf = (some: readonly NamedReading[]): number =>
    some.reduce((sum, { reading }) => sum + (reading.size ?? NaN), 0);
  const scanFile = async (file: NamedReading, before: number): Promise<void> => {
    const { reading } = file;
    let done = 0;
    let key = -Infinity;
    const onBytes = (count: number): void => {
      sinks.onProgress?.({
        stage: 'reading',
        done: before + (reading.containers?.position ?? (done += count)),
        total: sizeOf(readings) || undefined,
      });
    };
    for await (const called of callChunks(file, pool, onBytes)) {
      addFields(counters, called.counters);
      unpaired.push(called.reads);
      sinks.onUmis(called);
      if (reading.index !== undefined && !Number.isNaN(called.lastKey)) {
        if (!called.sorted || called.firstKey < key) throw new DataError('the records are not sorted by position');
        key = called.lastKey;
        // Skipping ahead depends on timing, which must not reach the order of the fragment table.
        if (!plan.settings.fragments) reading.reached?.(key);
      }
      if (unpaired.length < CHUNKS_A_PAIRING) continue;
      pair();
      closeTargets(key);
      await settle(PAIRINGS_IN_FLIGHT);
      // Reading waits for the summaries, or the tallies of closed targets would pile up.
      await Promise.all(summarising.splice(0, Math.max(0, summarising.length - SUMMARIES_WAITING * pool.size)));
    }
    pair();
  };

  try {
    for (const [at, file] of readings.entries()) {
      // Files may use the same names for different reads.
      if (at > 0) pairings.push(awaitedLater(Promise.all(lanes.map((lane) => pool.runOn(lane, 'endFile')))));
      await scanFile(file, sizeOf(readings.slice(0, at)) || 0);
    }
    closeTargets(Infinity);
    await settle(0);
    await Promise.all(summarising);
    for (const lane of lanes) addFields(counters, await pool.runOn(lane, 'counters'));
  } finally {
    await Promise.allSettled(summarising);
  }
  const { totals } = readings[0].reading;
  if (totals) addUnread(counters, totals);
  addPassedOver(counters, readings);
  return counters;
}
