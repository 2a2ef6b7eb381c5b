// CRAM, handed on as BAM records. Containers are walked in file order, so no index is needed.
import { CramFile } from '@gmod/cram';
import { DataError } from '../../base/errors.js';
import { sum } from '../../base/summaries.js';
import { MessageLog } from '../../messages/message.js';
import type { ByteSource } from '../byte-source.js';
import type { Span } from '../coordinates.js';
import { rangeHandle } from '../file-handle.js';
import { prepareWebAssembly } from '../web-assembly.js';
import type { Chunk } from './chunk.js';
import {
  SEVERAL_CONTIGS,
  blankChecksums,
  sliceHeadersAt,
  type ReferenceUse,
  type SliceHeader,
} from './cram-checksums.js';
import { asDamage, decodeContainer } from './cram-container.js';
import { Samtools } from './cram-samtools.js';
import {
  reportMissingEnd,
  type AlignmentFile,
  type ContainerTally,
  type OpenOptions,
  type ReadRequest,
} from './file.js';
import { headerLines, parseTextHeader } from './header.js';

const FILE_DEFINITION_BYTES = 26;
/** The end-of-file container has no records, and "EOF" as its start (CRAM specification, section 9). */
const END_OF_FILE_START = 0x454f46;
/** Decoding takes several kilobytes a record, so larger containers are decoded one at a time, on this thread. */
const MOST_SHARED_RECORDS = 30_000;
/** For unsorted reads samtools keeps every contig that it meets in memory, a byte a base. */
const MOST_UNSORTED_BASES = 2 ** 28;
/** samtools loads about this many bases of the reference in the time that it saves on one record. */
const BASES_A_RECORD = 2 ** 14;

/** Where a container lies in the file. The header's and the last have no records. */
interface Extent {
  offset: number;
  length: number;
  records: number;
  hasSeveralContigs: boolean;
}

const emptyTally = (): ContainerTally => ({ given: 0, mapped: 0, unmapped: 0, position: 0 });

export async function openCram(source: ByteSource, options: OpenOptions): Promise<AlignmentFile> {
  const { name, size } = source;
  if (size === undefined) {
    throw new DataError(`${name}: CRAM cannot be read from a pipe. Give its path, or pipe \`samtools view -u\`.`);
  }
  const definition = new Uint8Array(await source.peek(FILE_DEFINITION_BYTES));
  const [major, minor] = definition.subarray('CRAM'.length);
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
  const text = await cram.getHeaderText().catch((error: unknown) => {
    throw asDamage(error, { name, offset: FILE_DEFINITION_BYTES });
  });
  const header = parseTextHeader((text ?? '').split('\0', 1)[0], name);
  const readGroups = headerLines(header.text, 'RG').map((fields) => fields.get('ID') ?? '');

  /** Every container but those whose records all lie outside `spans`. */
  async function* extents(spans: readonly Span[], tally: ContainerTally, ending = options): AsyncGenerator<Extent> {
    let offset = FILE_DEFINITION_BYTES;
    let ended = false;
    try {
      while (offset < (size ?? 0)) {
        const { refSeqId, refSeqStart, alignmentSpan, numRecords, length, _endPosition } = await cram
          .getContainerAtPosition(offset)
          .getHeader();
        const next = _endPosition + length;
        if (length < 0 || next > (size ?? 0)) throw new Error('the file is cut off inside a container');
        ended = numRecords === 0 && refSeqStart === END_OF_FILE_START;
        const overlaps = ({ contig, start, end }: Span): boolean =>
          contig === refSeqId && start < refSeqStart + alignmentSpan && end >= refSeqStart;
        const hasSeveralContigs = refSeqId === SEVERAL_CONTIGS;
        const wanted = numRecords === 0 || hasSeveralContigs || spans.some(overlaps);
        tally[wanted ? 'given' : refSeqId < 0 ? 'unmapped' : 'mapped'] += numRecords;
        if (wanted) yield { offset, length: next - offset, records: numRecords, hasSeveralContigs };
        tally.position = offset = next;
      }
    } catch (error) {
      throw asDamage(error, { name, offset });
    }
    if (!ended) reportMissingEnd(name, offset, ending);
  }

  /** A look ahead, which leaves it to the reading of the records to warn of a missing end. */
  const preview = (spans: readonly Span[]): AsyncGenerator<Extent> =>
    extents(spans, emptyTally(), { ...options, messages: new MessageLog() });

  /** For a slice of several contigs, samtools loads each of them whole. A few records do not repay that. */
  async function suitsSamtools(spans: readonly Span[]): Promise<boolean> {
    const bases = sum(header.contigs.map(({ length }) => length));
    if (headerLines(header.text, 'HD')[0]?.get('SO') !== 'coordinate' && bases > MOST_UNSORTED_BASES) return false;
    let [repaid, loadsContigs] = [0, false];
    for await (const { records, hasSeveralContigs } of preview(spans)) {
      repaid += records * BASES_A_RECORD;
      if (repaid >= bases) return true;
      loadsContigs ||= hasSeveralContigs;
    }
    return !loadsContigs;
  }

  const slicesOf = async ({ offset, records }: Extent): Promise<SliceHeader[]> =>
    records === 0
      ? []
      : sliceHeadersAt(cram, offset).catch((error: unknown) => {
          throw asDamage(error, { name, offset });
        });

  async function referenceUses(spans: readonly Span[]): Promise<ReferenceUse[]> {
    const slices: SliceHeader[] = [];
    for await (const extent of preview(spans)) slices.push(...(await slicesOf(extent)));
    const placed = slices.filter(({ contig }) => contig >= 0);
    // A slice of several contigs may use any bases, and has no checksum.
    return slices.some(({ contig }) => contig === SEVERAL_CONTIGS) ? [...placed, ...spans] : placed;
  }

  async function* stored(wanted: AsyncIterable<Extent>): AsyncGenerator<Uint8Array> {
    yield definition;
    for await (const extent of wanted) {
      const bytes = await source.readAt(extent.offset, extent.length);
      blankChecksums(bytes, await slicesOf(extent), major >= 3);
      yield bytes;
    }
  }

  async function* decoded(wanted: AsyncIterable<Extent>, request: ReadRequest): AsyncGenerator<Chunk> {
    const inFlight: Promise<Chunk[]>[] = [];
    for await (const { offset, length, records } of wanted) {
      if (records === 0) continue;
      const workers = records > MOST_SHARED_RECORDS ? undefined : request.workers;
      const bytes = new Uint8Array(await source.readAt(offset, length));
      const container = { origin: { name, offset }, bytes, definition, readGroups };
      const pieces = workers?.decode(container) ?? decodeContainer(container, request.referenceBases);
      // A failure is met when the container's turn comes.
      pieces.catch(() => undefined);
      inFlight.push(pieces);
      for (const oldest of inFlight.splice(0, inFlight.length - (workers?.count() ?? 0))) yield* await oldest;
    }
    for (const pieces of inFlight) yield* await pieces;
  }

  async function* chunks(request: ReadRequest, tally: ContainerTally): AsyncGenerator<Chunk> {
    const wanted = extents(request.spans, tally);
    const { referenceSpans, referenceBases } = request;
    const isSuited = referenceSpans && (await suitsSamtools(request.spans));
    const samtools = isSuited ? await Samtools.prepare(header.contigs, referenceSpans, referenceBases) : undefined;
    try {
      yield* samtools ? samtools.decode(name, stored(wanted)) : decoded(wanted, request);
    } finally {
      samtools?.close();
    }
  }

  return {
    name,
    format: 'CRAM',
    header,
    referenceUses,
    read(request) {
      const containers = emptyTally();
      return Promise.resolve({ chunks: chunks(request, containers), size, containers });
    },
  };
}
