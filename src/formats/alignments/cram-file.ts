// CRAM, decoded by @gmod/cram and handed on as BAM records. Slices are walked in file order, so no index is needed.
import { CramFile } from '@gmod/cram';
import type { CramRecord } from '@gmod/cram';
import { DataError, errorMessage, lacksMemory } from '../../errors.js';
import { damaged } from '../bgzf.js';
import type { ByteSource } from '../byte-source.js';
import { rangeHandle } from '../file-handle.js';
import { prepareWebAssembly } from '../web-assembly.js';
import type { Chunk } from './chunk.js';
import { encodeRecord } from './encode.js';
import { reportMissingEnd } from './file.js';
import type { AlignmentFile, OpenOptions, ReadRequest, RecordTotals } from './file.js';
import { headerLines, parseTextHeader } from './header.js';
import { Flag } from './record.js';

type Container = ReturnType<CramFile['getContainerAtPosition']>;
type Slice = ReturnType<Container['getSlice']>;

const FILE_DEFINITION_BYTES = 26;
/** The end-of-file container has no records, and "EOF" as its start (CRAM specification, section 9). */
const END_OF_FILE_START = 0x454f46;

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
async function decodeSlice(slice: Slice, request: ReadRequest): Promise<CramRecord[]> {
  const { parsedContent } = await slice.getHeader();
  const isEmbedded = 'refBaseBlockId' in parsedContent && Number(parsedContent.refBaseBlockId) >= 0;
  const embedded = isEmbedded ? await slice.getReferenceRegion() : undefined;
  const records = await slice.getAllRecords();
  const scheme = await slice.container.getCompressionScheme();
  for (const record of records) {
    if (!scheme || record.isSegmentUnmapped() || record.sequenceId < 0) continue;
    // Positions in CRAM are 1-based, with the end included.
    const start = record.alignmentStart;
    const end = start + (record.lengthOnRef || record.readLength) - 1;
    const seq = embedded
      ? embedded.seq.slice(start - embedded.start, end - embedded.start + 1).padEnd(end - start + 1, 'N')
      : request.referenceBases({ contig: record.sequenceId, start: start - 1, end });
    record.addReferenceSequence({ start, end, seq }, scheme);
  }
  return records;
}

export async function openCram(source: ByteSource, options: OpenOptions): Promise<AlignmentFile> {
  const { name, size } = source;
  if (size === undefined) {
    throw new DataError(`${name}: CRAM cannot be read from a pipe. Give its path, or pipe \`samtools view -u\`.`);
  }
  const [major, minor] = (await source.peek(FILE_DEFINITION_BYTES)).subarray('CRAM'.length);
  if (major === 1 || major === 4) {
    throw new DataError(
      `${name} is CRAM ${major}.${minor}, and only 2.1, 3.0 and 3.1 are read. Convert it with \`samtools view -b -T FASTA\`.`,
    );
  }
  prepareWebAssembly(`Reading the CRAM file ${name}`);
  let turn: Promise<unknown> = Promise.resolve();
  const filehandle = rangeHandle((length, position) => {
    const read = turn.then(() => source.readAt(position, length));
    turn = read;
    return read;
  });
  const cram = new CramFile({ filehandle, validateChecksums: true, cacheSize: 1 });
  let position = FILE_DEFINITION_BYTES;
  const located = (error: unknown): unknown =>
    error instanceof DataError || lacksMemory(error) ? error : damaged({ name, offset: position }, errorMessage(error));

  const text = await cram.getHeaderText().catch((error: unknown) => {
    throw located(error);
  });
  const header = parseTextHeader((text ?? '').split('\0', 1)[0], name);
  const readGroups = headerLines(header.text, 'RG').map((fields) => fields.get('ID') ?? '');

  async function* chunks(request: ReadRequest, totals: RecordTotals): AsyncGenerator<Chunk> {
    let ended = false;
    try {
      while (position < (size ?? 0)) {
        const container = cram.getContainerAtPosition(position);
        const { refSeqId, refSeqStart, alignmentSpan, numRecords, landmarks, length, _endPosition } =
          await container.getHeader();
        if (length < 0 || _endPosition + length > (size ?? 0))
          throw new Error('the file is cut off inside a container');
        ended = numRecords === 0 && refSeqStart === END_OF_FILE_START;
        const wanted =
          refSeqId === -2 ||
          request.spans.some(
            ({ contig, start, end }) =>
              contig === refSeqId && start < refSeqStart + alignmentSpan && end >= refSeqStart,
          );
        if (!wanted) totals[refSeqId < 0 ? 'unmapped' : 'mapped'] += numRecords;
        for (let index = 0; wanted && numRecords > 0 && index < landmarks.length; index++) {
          const slice = container.getSlice(landmarks[index], (landmarks[index + 1] ?? length) - landmarks[index]);
          const records = await decodeSlice(slice, request);
          for (const record of records) totals[record.isSegmentUnmapped() ? 'unmapped' : 'mapped']++;
          const bytes = new Uint8Array(Buffer.concat(records.map((record) => toBam(record, readGroups))));
          yield { kind: 'records', bytes, place: position, start: 0 };
        }
        position = _endPosition + length;
      }
    } catch (error) {
      throw located(error);
    }
    if (!ended) reportMissingEnd(name, position, options);
  }

  return {
    name,
    format: 'CRAM',
    header,
    read(request) {
      const totals = { mapped: 0, unmapped: 0 };
      return Promise.resolve({ chunks: chunks(request, totals), size, totals });
    },
  };
}
