import { ChunkDecoder, type Chunk, type Remainders } from '../formats/alignments/chunk.js';
import { sortKey } from '../formats/alignments/record.js';
import type { Kernel } from '../kernel/kernel.js';
import { COUNTER_NAMES, callingKernel } from './calling-kernel.js';
import { emptyCounters, type Counters } from './counters.js';
import type { Panel } from './panel.js';
import type { UmiExample } from './sample-summary.js';
import type { ExtractSettings } from './settings.js';
import { WordBuffer } from './word-buffer.js';

/** Everything that a thread needs to turn chunks into counts. */
export interface ExtractPlan {
  panel: Panel;
  settings: ExtractSettings;
  /** Reads are dealt into this many groups by name, so that each group's mates can be joined by another thread. */
  lanes: number;
  /** Whether the reads of thin targets may wait uncounted. */
  hasBacklog: boolean;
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
  withUmi: UmiExample | undefined;
}

const MOST_NAME_BYTES = 255;

/** Filters and calls the records of a chunk. It keeps nothing between chunks, so any thread can take any chunk. */
export class ChunkCaller {
  private readonly kernel: Kernel;
  private readonly decoder: ChunkDecoder;
  private readonly lanes: WordBuffer[];

  constructor({ panel, settings, lanes }: ExtractPlan) {
    this.kernel = callingKernel(panel, settings, lanes);
    this.decoder = new ChunkDecoder('', panel.contigs, this.kernel);
    this.lanes = Array.from({ length: lanes }, () => new WordBuffer());
  }

  /** Undefined where the chunk's first record could not be guessed. */
  call(chunk: Chunk, fileName: string): CalledChunk | undefined {
    this.decoder.name = fileName;
    const { kernel, lanes } = this;
    const { exports } = kernel;
    for (const lane of lanes) lane.length = 0;
    const remainders = this.decoder.decode(chunk, () => {
      for (let hasMore = 1; hasMore;) {
        hasMore = exports.callRecords();
        lanes.forEach((reads, lane) => reads.append(kernel.words(exports.laneAt(lane), exports.laneLength(lane))));
      }
    });
    if (!remainders) return undefined;
    const counters = emptyCounters();
    kernel
      .words(exports.counters.value, COUNTER_NAMES.length)
      .forEach((count, at) => (counters[COUNTER_NAMES[at]] = count));
    const [firstContig, firstStart, lastContig, lastStart] = kernel.words(exports.ends.value, 4);
    const isEmpty = exports.earlier.value === 0;
    const textAt = ({ value }: { value: number }): string | undefined =>
      value > 0
        ? kernel
            .bytes(value, MOST_NAME_BYTES)
            .toString()
            .split(/[\0\t]/)[0]
        : undefined;
    const read = textAt(exports.withUmiAt);
    return {
      ...remainders,
      reads: lanes.map((lane) => lane.take()),
      counters,
      firstKey: isEmpty ? NaN : sortKey(firstContig, firstStart),
      lastKey: isEmpty ? NaN : sortKey(lastContig, lastStart),
      sorted: exports.isSorted.value !== 0,
      withoutUmi: textAt(exports.withoutUmiAt),
      withUmi: read === undefined ? undefined : { read, umi: textAt(exports.firstUmiAt) ?? '' },
    };
  }
}
