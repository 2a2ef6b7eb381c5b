import { ChunkDecoder } from '../../formats/alignments/chunk.js';
import type { Chunk, Remainders } from '../../formats/alignments/chunk.js';
import type { Span } from '../../formats/coordinates.js';
import { Flag, sortKey } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { REGION_DROPS, emptyCounters } from '../counters.js';
import type { Counters, DropReason } from '../counters.js';
import type { Panel } from '../panel.js';
import { NEARBY_BASES } from '../settings.js';
import type { ExtractSettings } from '../settings.js';
import { SpanIndex, mergeSpans } from '../spans.js';
import { UmiFinder } from '../umi/read-umi.js';
import { BaseCaller } from './base-caller.js';
import { Field, ReadFlag, WordBuffer, appendText } from './compact-read.js';
import { NameHash } from './name-hash.js';
import { isUnnamed, pairedStem, singleStem } from './read-name.js';
import { ReadTags } from './read-tags.js';

const UNKNOWN_MAPPING_QUALITY = 255;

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

/** Where a read must lie to matter. */
export const nearbySpans = ({ targets, contigs }: Panel): Span[] =>
  mergeSpans(
    targets.map(({ contig, start, end }) => ({
      contig,
      start: Math.max(0, start - NEARBY_BASES),
      end: Math.min(contigs[contig].length, end + NEARBY_BASES),
    })),
  );

const hasSequence = ({ length, start, end }: RecordCursor): boolean => length > 0 && end > start;
/** 0 for a reason that regions do not count. */
const dropFlag = (reason: DropReason): number => (REGION_DROPS.indexOf(reason) + 1) << ReadFlag.DroppedShift;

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
  private readonly umis: UmiFinder | undefined;
  private withoutUmi: string | undefined;

  constructor({ fileName, panel, settings, lanes }: ExtractPlan) {
    this.decoder = new ChunkDecoder(fileName, panel.contigs);
    this.nearby = new SpanIndex(nearbySpans(panel), panel.contigs.length);
    this.bases = new BaseCaller(panel, settings);
    this.settings = settings;
    this.umis = settings.umi === undefined ? undefined : new UmiFinder(settings.umi);
    this.outputs = Array.from({ length: lanes }, () => new WordBuffer());
  }

  /** Undefined where the chunk's first record could not be guessed. */
  call(chunk: Chunk): CalledChunk | undefined {
    for (const output of this.outputs) output.length = 0;
    this.counters = emptyCounters();
    this.firstKey = this.lastKey = NaN;
    this.sorted = true;
    this.withoutUmi = undefined;
    const remainders = this.decoder.decode(chunk, this.visit);
    const { counters, firstKey, lastKey, sorted, withoutUmi } = this;
    const reads = this.outputs.map((output) => output.take());
    return remainders && { ...remainders, reads, counters, firstKey, lastKey, sorted, withoutUmi };
  }

  private readonly visit = (record: RecordCursor): void => {
    const key = sortKey(record.contig, record.start);
    if (Number.isNaN(this.firstKey)) this.firstKey = key;
    if (key < this.lastKey) this.sorted = false;
    this.lastKey = key;
    const reason = this.dropReason(record);
    if (reason !== undefined) this.counters[reason]++;
    if (reason === undefined || (dropFlag(reason) !== 0 && hasSequence(record))) this.callRecord(record, reason);
  };

  private dropReason(record: RecordCursor): DropReason | undefined {
    const { flag, contig, start, end, mappingQuality } = record;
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
    return hasSequence(record) ? undefined : 'no_sequence';
  }

  /** A read that is dropped for `reason` is called too, so that its region can tell what it loses. */
  private callRecord(record: RecordCursor, reason: DropReason | undefined): void {
    const { tags, bases, counters } = this;
    tags.read(record);
    bases.load(record, tags);
    const strand = bases.decideStrand(record, tags.strand);
    if (tags.hasUmi) counters.withUmiTag++;
    if (tags.hasModifications) counters.withModifications++;
    if (reason === undefined && strand < 0) counters[(reason = 'reference_mismatch')]++;
    if (reason === undefined && tags.strand < 0) counters.untagged++;
    const dropped = reason === undefined ? 0 : dropFlag(reason);
    if (dropped === 0 || bases.reference.words > 0) this.emit(record, Math.max(0, strand) | dropped, strand >= 0);
    bases.unload(record);
  }

  private emit(record: RecordCursor, flags: number, withCalls: boolean): void {
    const { tags, bases, hash, outputs } = this;
    const { flag, nameAt, view } = record;
    const callWords = withCalls ? bases.reference.words : 0;
    let { nameLength } = record;
    flags |= callWords << ReadFlag.WordsShift;
    if (isUnnamed(record)) flags |= ReadFlag.Unnamed;
    if (record.mappingQuality === 0) flags |= ReadFlag.Ambiguous;
    hash.reset();
    if (flag & Flag.Paired) {
      const mateIsElsewhere =
        flag & Flag.MateUnmapped || (record.mateContig >= 0 && record.mateContig !== record.contig);
      flags |= ReadFlag.Paired | (flag & ReadFlag.FirstOrLast) | (mateIsElsewhere ? 0 : ReadFlag.ExpectsMate);
      hash.add(view, nameAt, (nameLength = pairedStem(record)));
      if (tags.groupLength > 0) hash.add(view, tags.groupAt, tags.groupLength);
    } else {
      hash.add(view, nameAt, singleStem(record));
    }

    const output = outputs[((hash.high >>> 16) * outputs.length) >>> 16];
    const at = output.extend(Field.Calls);
    if (withCalls) flags |= bases.writeCalls(record, flags & ReadFlag.Strand, output);
    const notes = output.length - at - Field.Calls - 2 * callWords;
    if (this.settings.fragments || this.umis) this.appendTexts(record, nameLength, output);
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
    words[at + Field.FirstWord] = bases.reference.firstWord;
  }

  private appendTexts(record: RecordCursor, nameLength: number, output: WordBuffer): void {
    const { bytes, nameAt } = record;
    const { umis } = this;
    appendText(output, bytes, nameAt, this.settings.fragments ? nameLength : 0);
    if (!umis) return;
    umis.find(record);
    appendText(output, bytes, umis.at, umis.length);
    if (umis.length === 0) this.withoutUmi ??= bytes.toString('utf8', nameAt, nameAt + record.nameLength);
  }
}
