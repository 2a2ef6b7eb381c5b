// The files of one library, such as its sequencing lanes, which are read one after another as if they were one.
import { DataError } from '../../base/errors.js';
import { listed } from '../../base/text.js';
import { ByteSource } from '../byte-source.js';
import type { AlignmentFile, Alignments, OpenOptions, ReadRequest, Reading } from './file.js';
import { headerLines } from './header.js';
import { openAlignments } from './open.js';

export interface LaneFiles extends Alignments {
  isPipe: boolean;
  /** Bytes of all its files; Infinity for a pipe. */
  size: number;
  /** One for each file. Several files are not sorted as a whole, so their indexes are of no use. */
  read(request: ReadRequest): Promise<NamedReading[]>;
}

export interface NamedReading {
  name: string;
  reading: Reading;
}

const checksumsOf = ({ header }: Alignments): string =>
  headerLines(header.text, 'SQ')
    .map((fields) => fields.get('M5')?.toLowerCase())
    .join();

/** Records name a contig by its place in the header, and CRAM is decoded against one reference. */
function checkAlike(lead: AlignmentFile, file: AlignmentFile): void {
  const [expected, found] = [lead, file].map(({ header }) => JSON.stringify(header.contigs));
  if (expected === found && (file.format !== 'CRAM' || checksumsOf(file) === checksumsOf(lead))) return;
  throw new DataError(
    `${lead.name} and ${file.name} list different contigs, or in another order. Align both to one reference; ` +
      'if only the order differs, join them with `samtools merge`.',
  );
}

function libraryOf(files: readonly AlignmentFile[], sources: readonly ByteSource[]): LaneFiles {
  const lead = files.find(({ format }) => format === 'CRAM') ?? files[0];
  const others = files.filter((file) => file !== lead);
  for (const file of others) checkAlike(lead, file);
  const text = [lead, ...others].map(({ header }) => header.text).join('\n');
  return {
    name: listed(
      files.map(({ name }) => name),
      2,
    ),
    format: lead.format,
    header: { contigs: lead.header.contigs, text },
    isPipe: sources.some(({ size }) => size === undefined),
    size: sources.reduce((sum, { size = Infinity }) => sum + size, 0),
    referenceUses: async (spans) =>
      (await Promise.all(files.map(async (file) => file.referenceUses?.(spans) ?? []))).flat(),
    async read(request) {
      const useIndex = request.useIndex && files.length === 1;
      const readings = [];
      for (const file of files) readings.push({ name: file.name, reading: await file.read({ ...request, useIndex }) });
      return readings;
    },
  };
}

export async function usingLibrary<T>(
  paths: readonly string[],
  options: OpenOptions,
  body: (library: LaneFiles) => Promise<T>,
): Promise<T> {
  const [sources, files] = [[] as ByteSource[], [] as AlignmentFile[]];
  try {
    for (const path of paths) {
      const source = await ByteSource.open(path);
      sources.push(source);
      files.push(await openAlignments(source, options));
    }
    return await body(libraryOf(files, sources));
  } finally {
    await Promise.all(sources.map((source) => source.close()));
  }
}
