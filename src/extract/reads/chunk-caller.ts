import { ChunkDecoder } from '../../formats/alignments/chunk.js';
import type { Chunk, Remainders } from '../../formats/alignments/chunk.js';
import type { Span } from '../../formats/coordinates.js';
import { Flag, sortKey } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { emptyCounters } from '../counters.js';
import type { Counters, DropReason } from '../counters.js';
import type { Panel } from '../panel.js';
import { NEARBY_BASES } from '../settings.js';
import type { ExtractSettings } from '../settings.js';
import { SpanIndex, mergeSpans } from '../spans.js';
import { BaseCaller } from './base-caller.js';
import { Field, ReadFlag, WordBuffer } from './compact-read.js';
import { NameHash } from './name-hash.js';
import { ReadTags } from './read-tags.js';

const UNKNOWN_MAPPING_QUALITY = 255;
const [SLASH, ONE, TWO] = Buffer.from('/12');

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
}

/** Where a read must lie to matter. */
export const nearbySpans = ({ targets, contigs }: Panel): Span[] =>
  mergeSpans(
    targets.map(({ contig, start, end }) => ({
      contig,
      start: Math.max(0, start - NEARBY_BASES),
      end: Math.min(contigs[contig].length, end + NEARBY_BASES),
    })),
  );

/** Filters and calls the records of a chunk. It keeps nothing between chunks, so any thread can take any chunk. */
export class ChunkCaller {
  private readonly decoder: ChunkDecoder;
  private readonly nearby: SpanIndex;
  private readonly bases: BaseCaller;
  private readonly settings: ExtractSettings;
  private readonly outputs: WordBuffer[];
  private readonly tags = new ReadTags();
  private readonly hash = new NameHash();
  private counters = emptyCounters();
  private firstKey = NaN;
  private lastKey = NaN;
  private sorted = true;

  constructor({ fileName, panel, settings, lanes }: ExtractPlan) {
    this.decoder = new ChunkDecoder(fileName, panel.contigs);
    this.nearby = new SpanIndex(nearbySpans(panel), panel.contigs.length);
    this.bases = new BaseCaller(panel, settings);
    this.settings = settings;
    this.outputs = Array.from({ length: lanes }, () => new WordBuffer());
  }

  /** Undefined where the chunk's first record could not be guessed. */
  call(chunk: Chunk): CalledChunk | undefined {
    for (const output of this.outputs) output.length = 0;
    this.counters = emptyCounters();
    this.firstKey = this.lastKey = NaN;
    this.sorted = true;
    const remainders = this.decoder.decode(chunk, this.visit);
    const { counters, firstKey, lastKey, sorted } = this;
    const reads = this.outputs.map((output) => output.take());
    return remainders && { ...remainders, reads, counters, firstKey, lastKey, sorted };
  }

  private readonly visit = (record: RecordCursor): void => {
    const key = sortKey(record.contig, record.start);
    if (Number.isNaN(this.firstKey)) this.firstKey = key;
    if (key < this.lastKey) this.sorted = false;
    this.lastKey = key;
    const reason = this.dropReason(record);
    if (reason === undefined) this.emit(record);
    else this.counters[reason]++;
  };

  private dropReason({ flag, contig, start, end, mappingQuality, length }: RecordCursor): DropReason | undefined {
    if (flag & Flag.Unmapped || contig < 0 || start < 0) return 'unmapped';
    if (this.nearby.first(contig, start, Math.max(end, start + 1)) < 0) return 'off_target';
    if (flag & Flag.Secondary) return 'secondary';
    if (flag & Flag.Supplementary) return 'supplementary';
    if (flag & Flag.QualityFailed) return 'qc_failed';
    if (flag & Flag.Duplicate) {
      this.counters.flaggedDuplicate++;
      if (this.settings.dropDuplicates) return 'duplicate';
    }
    if (mappingQuality < this.settings.minMapq && mappingQuality !== UNKNOWN_MAPPING_QUALITY) return 'low_mapq';
    return length === 0 || end === start ? 'no_sequence' : undefined;
  }

  private emit(record: RecordCursor): void {
    const { tags, bases, hash, outputs } = this;
    const { flag, bytes, nameAt, view } = record;
    tags.read(record);
    bases.load(record, tags);
    const strand = bases.decideStrand(record, tags.strand);
    if (strand < 0) return void this.counters.reference_mismatch++;
    if (tags.strand < 0) this.counters.untagged++;
    let flags = strand | (bases.words << ReadFlag.WordsShift);
    let { nameLength } = record;
    if (flag & Flag.Paired) {
      const mateIsElsewhere =
        flag & Flag.MateUnmapped || (record.mateContig >= 0 && record.mateContig !== record.contig);
      flags |= ReadFlag.Paired | (flag & ReadFlag.FirstOrLast) | (mateIsElsewhere ? 0 : ReadFlag.ExpectsMate);
      const last = bytes[nameAt + nameLength - 1];
      if (nameLength > 2 && bytes[nameAt + nameLength - 2] === SLASH && (last === ONE || last === TWO)) nameLength -= 2;
    }
    hash.reset();
    hash.add(view, nameAt, nameLength);
    if (tags.groupLength > 0) hash.add(view, tags.groupAt, tags.groupLength);

    const output = outputs[((hash.high >>> 16) * outputs.length) >>> 16];
    const at = output.extend(Field.Calls);
    bases.writeCalls(record, flags & ReadFlag.Strand, output);
    const notes = output.length - at - Field.Calls - 2 * bases.words;
    const lengthAt = output.extend(this.settings.fragments ? 1 + ((nameLength + 3) >> 2) : 0);
    const { words } = output;
    words[at + Field.Size] = output.length - at;
    words[at + Field.Notes] = notes;
    words[at + Field.HashLow] = hash.low;
    words[at + Field.HashHigh] = hash.high;
    words[at + Field.Contig] = record.contig;
    words[at + Field.Start] = record.start;
    words[at + Field.End] = record.end;
    words[at + Field.MateStart] = record.mateStart;
    words[at + Field.Flags] = flags;
    words[at + Field.FirstWord] = bases.firstWord;
    if (!this.settings.fragments) return;
    words[lengthAt] = nameLength;
    bytes.copy(new Uint8Array(words.buffer), 4 * (lengthAt + 1), nameAt, nameAt + nameLength);
  }
}
