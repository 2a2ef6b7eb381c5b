import { DataError } from '../base/errors.js';
import { grouped, listed, quoted } from '../base/text.js';
import type { Alignments } from '../formats/alignments/file.js';
import { headerLines } from '../formats/alignments/header.js';
import type { Span } from '../formats/coordinates.js';
import { canonicalName, contigFinder } from '../formats/reference/contig-names.js';
import { readFasta } from '../formats/reference/fasta.js';
import type { Reference } from '../formats/reference/types.js';
import { MessageLog } from '../messages/message.js';

const SAME_GENOME = 'Give the FASTA that the reads were aligned to.';

/** The bases of each of the sorted, disjoint `spans`, from a FASTA that is checked against the reads' header. */
export async function loadReference(
  path: string,
  file: Alignments,
  spans: readonly Span[],
  messages: MessageLog,
): Promise<Buffer[]> {
  const spansByContig = new Map<string, Span[]>();
  for (const span of spans) {
    const { name } = file.header.contigs[span.contig];
    if (!spansByContig.get(name)?.push(span)) spansByContig.set(name, [span]);
  }
  const respellings = new Map([...spansByContig].map(([name, list]) => [canonicalName(name), list]));
  const wanted = (name: string): Span[] | undefined => spansByContig.get(name) ?? respellings.get(canonicalName(name));
  // CRAM stores only differences from the reference, so another reference would give other reads without a sign.
  const described = file.format === 'CRAM' ? headerLines(file.header.text, 'SQ') : [];
  const isComplete = (reference: Reference): boolean => [...spansByContig.keys()].every(contigFinder(reference.keys()));
  const reference = await readFasta(path, { wanted, isComplete, checksums: described.length > 0, messages });

  const spelling = contigFinder(reference.keys());
  const respelt: [string, string][] = [];
  const pieces = [...spansByContig].flatMap(([name, list]) => {
    const spelt = spelling(name) ?? name;
    const found = reference.get(spelt);
    if (!found || wanted(spelt) !== list) {
      throw new DataError(
        `The contig ${quoted(name)} of ${file.name} is not in ${path}, which has ${listed([...reference.keys()])}. ` +
          SAME_GENOME,
      );
    }
    const { length } = file.header.contigs[list[0].contig];
    if (found.length !== length) {
      throw new DataError(
        `${name} has ${grouped(length)} bases in ${file.name}, but ${spelt} has ${grouped(found.length)} in ${path}: ` +
          `the genome builds differ. ${SAME_GENOME}`,
      );
    }
    const checksum = described[list[0].contig]?.get('M5')?.toLowerCase();
    if (checksum !== undefined && checksum !== found.checksum) {
      throw new DataError(`${spelt} in ${path} is not the reference that ${file.name} was made with. ${SAME_GENOME}`);
    }
    if (spelt !== name) respelt.push([name, spelt]);
    return found.pieces;
  });
  if (respelt.length > 0) messages.add('contigs_respelt', { file: path, contigs: respelt });
  return pieces;
}
