// One container of a CRAM file, decoded by @gmod/cram into BAM records.
import { CramFile, type CramRecord } from '@gmod/cram';
import { DataError, errorMessage, lacksMemory } from '../../base/errors.js';
import { Flag } from '../../kernel/layout/bam.js';
import { damaged, type Origin } from '../bgzf.js';
import type { Span } from '../coordinates.js';
import { rangeHandle } from '../file-handle.js';
import type { Chunk } from './chunk.js';
import { encodeRecord } from './encode.js';

type Slice = ReturnType<ReturnType<CramFile['getContainerAtPosition']>['getSlice']>;

/** Reference bases, N where they do not matter; CRAM stores reads as differences from them. */
export type ReferenceBases = (span: Span) => string;

const RECORDS_A_CHUNK = 5000;

/** All that any thread needs to decode a container, other than the reference. */
export interface CramContainer {
  origin: Origin;
  bytes: Uint8Array;
  /** The start of the file, which gives its version. */
  definition: Uint8Array;
  readGroups: readonly string[];
}

/** Takes a failure of the package for damage at `origin`. */
export const asDamage = (error: unknown, origin: Origin): unknown =>
  error instanceof DataError || lacksMemory(error) ? error : damaged(origin, errorMessage(error));

function toBam(record: CramRecord, readGroups: readonly string[]): Buffer {
  const bases = record.isSegmentUnmapped() ? '' : (record.getReadBases() ?? '');
  // The package gives tags without their types. One character is kept as type A, as every strand tag of one is.
  const tags = Object.entries(record.tags).flatMap(([tag, value]) =>
    typeof value === 'string' && tag !== 'RG' ? [`${tag}:${value.length === 1 ? 'A' : 'Z'}:${value}`] : [],
  );
  const readGroup = readGroups[record.readGroupId] ?? record.tags.RG;
  if (readGroup !== undefined) tags.push(`RG:Z:${readGroup}`);
  return encodeRecord({
    name: record.readName ?? String(record.uniqueId),
    flag: record.flags | ((record.mate?.flags ?? 0) & 2 ? Flag.MateUnmapped : 0),
    contig: record.sequenceId,
    start: record.alignmentStart - 1,
    mappingQuality: record.mappingQuality ?? 0,
    cigar: record.getCigarString() || '*',
    mateContig: record.mate?.sequenceId ?? -1,
    mateStart: (record.mate?.alignmentStart ?? 0) - 1,
    templateLength: 0,
    bases,
    qualities: bases !== '' && record.qualityScores?.length === bases.length ? record.qualityScores : undefined,
    tags,
  });
}

/**
 * The reference is given to each record here. The package would fetch the whole span of the slice, which in an unsorted
 * file is most of a genome, and would ignore a reference embedded in the slice, which may be a consensus of the reads.
 */
async function* decodeSlice(slice: Slice, referenceBases: ReferenceBases, readGroups: readonly string[]) {
  const { parsedContent } = await slice.getHeader();
  const isEmbedded = 'refBaseBlockId' in parsedContent && Number(parsedContent.refBaseBlockId) >= 0;
  const embedded = isEmbedded ? await slice.getReferenceRegion() : undefined;
  const records = await slice.getAllRecords();
  const scheme = await slice.container.getCompressionScheme();
  const encode = (record: CramRecord): Buffer => {
    if (scheme && !record.isSegmentUnmapped() && record.sequenceId >= 0) {
      // Positions in CRAM are 1-based, with the end included.
      const start = record.alignmentStart;
      const end = start + (record.lengthOnRef || record.readLength) - 1;
      const seq = embedded
        ? embedded.seq.slice(start - embedded.start, end - embedded.start + 1).padEnd(end - start + 1, 'N')
        : referenceBases({ contig: record.sequenceId, start: start - 1, end });
      record.addReferenceSequence({ start, end, seq }, scheme);
    }
    const encoded = toBam(record, readGroups);
    // The package keeps every record of the slice, and each converted base is a feature.
    record.readFeatures = record.readBases = record._refRegion = undefined;
    return encoded;
  };
  for (let from = 0; from < records.length; from += RECORDS_A_CHUNK)
    yield records.slice(from, from + RECORDS_A_CHUNK).map(encode);
}

export async function decodeContainer(
  { origin, bytes, definition, readGroups }: CramContainer,
  referenceBases: ReferenceBases,
): Promise<Chunk[]> {
  const filehandle = rangeHandle((length, position) => {
    const rest = position < origin.offset ? definition.subarray(position) : bytes.subarray(position - origin.offset);
    return Promise.resolve(rest.slice(0, length));
  });
  try {
    const cram = new CramFile({ filehandle, validateChecksums: true, cacheSize: 1 });
    const container = cram.getContainerAtPosition(origin.offset);
    const { landmarks, length } = await container.getHeader();
    const chunks: Chunk[] = [];
    let earlierRecords = 0;
    for (const [index, start] of landmarks.entries()) {
      const slice = container.getSlice(start, (landmarks[index + 1] ?? length) - start);
      for await (const records of decodeSlice(slice, referenceBases, readGroups)) {
        chunks.push({ kind: 'records', bytes: Buffer.concat(records), place: origin.offset, earlierRecords, start: 0 });
        earlierRecords += records.length;
      }
    }
    return chunks;
  } catch (error) {
    throw asDamage(error, origin);
  }
}
