import { ChunkDecoder } from '../formats/alignments/chunk.js';
import type { Chunk, Remainders } from '../formats/alignments/chunk.js';
import { sortKey } from '../formats/alignments/record.js';
import type { Kernel } from '../kernel/kernel.js';
import { COUNTER_NAMES, callingKernel } from './calling-kernel.js';
import { emptyCounters } from './counters.js';
import type { Counters } from './counters.js';
import type { Panel } from './panel.js';
import type { ExtractSettings } from './settings.js';

/** Everything that a thread needs to turn chunks into counts. */
export interface ExtractPlan {
  fileName: string;
  panel: Panel;
  settings: ExtractSettings;
  /** Reads are dealt into this many groups by name, so that each group's mates can be joined by another thread. */
  lanes: number;
}

export interface CalledChunk extends Remainders {
  /** Compact reads for each lane, in file order. */
  reads: Int32Array[];
  counters: Counters;
  /** Sort keys of the first and last record; NaN if there is none. */
  firstKey: number;
  lastKey: number;
  sorted: boolean;
  /** The name of a read that lacks the UMI that was asked for. */
  withoutUmi: string | undefined;
}

const MOST_NAME_BYTES = 255;

function joined(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const whole = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Filters and calls the records of a chunk. It keeps nothing between chunks, so any thread can take any chunk. */
export class ChunkCaller {
  private readonly kernel: Kernel;
  private readonly decoder: ChunkDecoder;
  private readonly lanes: number;

  constructor({ fileName, panel, settings, lanes }: ExtractPlan) {
    this.kernel = callingKernel(panel, settings, lanes);
    this.decoder = new ChunkDecoder(fileName, panel.contigs, this.kernel);
    this.lanes = lanes;
  }

  /** Undefined where the chunk's first record could not be guessed. */
  call(chunk: Chunk): CalledChunk | undefined {
    const { kernel } = this;
    const { exports } = kernel;
    const lanes = Array.from({ length: this.lanes }, (): Int32Array[] => []);
    const remainders = this.decoder.decode(chunk, () => {
      for (let hasMore = 1; hasMore;) {
        hasMore = exports.callRecords();
        lanes.forEach((parts, lane) =>
          parts.push(kernel.words(exports.laneAt(lane), exports.laneLength(lane)).slice()),
        );
      }
    });
    if (!remainders) return undefined;
    const counters = emptyCounters();
    kernel
      .words(exports.counters.value, COUNTER_NAMES.length)
      .forEach((count, at) => (counters[COUNTER_NAMES[at]] = count));
    const [firstContig, firstStart, lastContig, lastStart] = kernel.words(exports.ends.value, 4);
    const isEmpty = exports.earlier.value === 0;
    const name = exports.withoutUmiAt.value > 0 ? kernel.bytes(exports.withoutUmiAt.value, MOST_NAME_BYTES) : undefined;
    return {
      ...remainders,
      reads: lanes.map(joined),
      counters,
      firstKey: isEmpty ? NaN : sortKey(firstContig, firstStart),
      lastKey: isEmpty ? NaN : sortKey(lastContig, lastStart),
      sorted: exports.isSorted.value !== 0,
      withoutUmi: name?.toString('utf8', 0, name.indexOf(0)),
    };
  }
}
