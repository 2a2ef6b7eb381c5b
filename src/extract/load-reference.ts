import { DataError } from '../base/errors.js';
import { grouped, listed, quoted } from '../base/text.js';
import type { Alignments } from '../formats/alignments/file.js';
import type { Interval, Span } from '../formats/coordinates.js';
import { canonicalName, contigFinder } from '../formats/reference/contig-names.js';
import { readFasta, type Excerpt } from '../formats/reference/fasta.js';
import { intervalKey, type ReferenceContig } from '../formats/reference/types.js';
import { MessageLog } from '../messages/message.js';
import { needsOf, type ContigNeed } from './reference-needs.js';

const SAME_GENOME = 'Give the FASTA that the reads were aligned to.';

/** Lets the samples of one panel share a reading of the reference. The first fills it, and it can be sent to a thread. */
export interface ReferenceMemo {
  /** Whether to take the checksums of whole contigs, which serve any CRAM. */
  withChecksums: boolean;
  held?: { spans: string; excerpt: Excerpt };
}

export interface ReferenceSource {
  reference: string;
  referenceMemo?: ReferenceMemo;
}

/** Finds what is needed of a contig of the FASTA. */
function needFinder(needs: readonly ContigNeed[]): (name: string) => ContigNeed | undefined {
  const exact = new Map(needs.map((need) => [need.name, need]));
  const respelt = new Map(needs.map((need) => [canonicalName(need.name), need]));
  return (name) => exact.get(name) ?? respelt.get(canonicalName(name));
}

function read(
  path: string,
  needs: readonly ContigNeed[],
  summed = (need: ContigNeed): Interval[] => need.checks,
): Promise<Excerpt> {
  const needOf = needFinder(needs);
  return readFasta(path, {
    wanted(name) {
      const need = needOf(name);
      return need && { kept: need.spans, summed: summed(need) };
    },
    isComplete: (reference) => needs.map(({ name }) => name).every(contigFinder(reference.keys())),
  });
}

/** Undefined where the memo holds other spans. */
async function recall(memo: ReferenceMemo, path: string, needs: readonly ContigNeed[]): Promise<Excerpt | undefined> {
  const lines = needs.map(({ name, spans }) => `${name}\t${spans.map(intervalKey).join()}`);
  const spans = lines.sort().join('\n');
  const summed = ({ whole }: ContigNeed): Interval[] => (memo.withChecksums ? [whole] : []);
  memo.held ??= { spans, excerpt: await read(path, needs, summed) };
  return memo.held.spans === spans ? memo.held.excerpt : undefined;
}

interface Match {
  need: ContigNeed;
  /** The contig's name in the FASTA. */
  spelt: string;
  found: ReferenceContig;
}

function matchContigs({ reference }: Excerpt, needs: readonly ContigNeed[], path: string, reads: string): Match[] {
  const [spelling, needOf] = [contigFinder(reference.keys()), needFinder(needs)];
  return needs.map((need) => {
    const { name, length } = need;
    const spelt = spelling(name) ?? name;
    const found = reference.get(spelt);
    if (!found || needOf(spelt) !== need) {
      throw new DataError(
        `The contig ${quoted(name)} of ${reads} is not in ${path}, which has ${listed([...reference.keys()])}. ` +
          SAME_GENOME,
      );
    }
    if (found.length !== length) {
      throw new DataError(
        `${name} has ${grouped(length)} bases in ${reads}, but ${spelt} has ${grouped(found.length)} in ${path}: ` +
          `the genome builds differ. ${SAME_GENOME}`,
      );
    }
    return { need, spelt, found };
  });
}

const isWrong = ({ need, found }: Match): boolean =>
  need.checks.some((check) => (found.checksums.get(intervalKey(check)) ?? check.md5) !== check.md5);

/** The checks that an excerpt made for another sample cannot answer. Where reading again is dear, the header's will do. */
function unanswered({ need, found: { checksums } }: Match, { wasDear }: Excerpt): ContigNeed[] {
  const { whole } = need;
  if (wasDear && whole.md5 !== undefined && checksums.get(intervalKey(whole)) === whole.md5) return [];
  const checks = need.checks.filter((check) => !checksums.has(intervalKey(check)));
  return checks.length > 0 ? [{ ...need, spans: [], checks }] : [];
}

/** The bases of each of the sorted, disjoint `spans`, from a FASTA that is checked against the reads' file. */
export async function loadReference(
  { reference: path, referenceMemo: memo }: ReferenceSource,
  file: Alignments,
  spans: readonly Span[],
  messages: MessageLog,
): Promise<Buffer[]> {
  const needs = await needsOf(file, spans);
  const excerpt = (memo && (await recall(memo, path, needs))) ?? (await read(path, needs));
  const { indexFault: cause } = excerpt;
  if (cause !== undefined) messages.add('index_unused', { file: path, index: `${path}.fai`, cause });
  const matches = matchContigs(excerpt, needs, path, file.name);
  const rest = matches.flatMap((match) => unanswered(match, excerpt));
  let wrong = matches.find(isWrong);
  if (!wrong && rest.length > 0) wrong = matchContigs(await read(path, rest), rest, path, file.name).find(isWrong);
  if (wrong) {
    throw new DataError(
      `${wrong.spelt} in ${path} is not the reference that ${file.name} was made with. ${SAME_GENOME}`,
    );
  }
  const respelt = matches.flatMap(({ need, spelt }): [string, string][] =>
    spelt === need.name ? [] : [[need.name, spelt]],
  );
  if (respelt.length > 0) messages.add('contigs_respelt', { file: path, contigs: respelt });
  return matches.flatMap(({ found }) =>
    found.pieces.map(({ buffer, byteOffset, length }) => Buffer.from(buffer, byteOffset, length)),
  );
}
