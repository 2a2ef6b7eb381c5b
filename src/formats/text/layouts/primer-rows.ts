// Layouts with a row for each primer, such as ARTIC's primer.bed and scheme.bed, where names tell what belongs together.
import { quoted } from '../../../base/text.js';
import { LONGEST_LISTED_PRIMER, hasPrimerSize, type BedRow, type Cells, type Layout } from './section.js';

/** ARTIC: what follows the side, as in `_alt2` or `_1`, tells the alternative primers of one amplicon apart. */
const ARTIC_NAME = /^(.+)[-_. ](LEFT|RIGHT|PROBE)(?:v?\d*|[-_. ].*|alt\d*)$/i;
/** Elsewhere it tells amplicons apart: `H19_F2` goes with `H19_R2`. */
const PLAIN_NAME = /^(.+?)[-_. ]?(F|FWD?|FOR|FORWARD|L|R|RV|REV|REVERSE)([-_. ]?\d*)$/i;
const ALTERNATIVE = /[-_. ]alt\d*$/i;

interface Primer extends BedRow {
  amplicon: string;
  side: 'first' | 'second' | 'probe';
  /** Whether the name says that the first primer is the one at the lower coordinate. */
  isOrdered: boolean;
  cells: Cells;
}

function roleOf(name: string): Pick<Primer, 'amplicon' | 'side' | 'isOrdered'> | undefined {
  const artic = ARTIC_NAME.exec(name);
  const [, stem, word, number = ''] = artic ?? PLAIN_NAME.exec(name.replace(ALTERNATIVE, '')) ?? [];
  if (stem === undefined) return undefined;
  const side = /^p/i.test(word) ? 'probe' : /^r/i.test(word) ? 'second' : 'first';
  return { amplicon: stem.replace(ALTERNATIVE, '') + number.replace(/^\d/, '_$&'), side, isOrdered: artic !== null };
}

const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
const starts = (primers: readonly Primer[]): number[] => primers.map(({ start }) => start);
const ends = (primers: readonly Primer[]): number[] => primers.map(({ end }) => end);

/** The primers of each side, the side at the lower coordinate first. */
function sidesOf(primers: readonly Primer[]): Primer[][] {
  const sides = ['first', 'second'].map((wanted) => primers.filter(({ side }) => side === wanted));
  return sides.sort((a, b) => a[0]?.start - b[0]?.start || 0);
}

function isPair(primers: readonly Primer[]): boolean {
  const [left, right] = sidesOf(primers);
  return left.length > 0 && right.length > 0 && left[0].end < right[0].start;
}

/** The amplicon reaches to the outermost primers, and its insert lies under none of the alternatives. */
function toAmplicon(primers: readonly Primer[]): BedRow {
  const [{ cells, line, chrom, amplicon }] = primers;
  const [left, right] = sidesOf(primers);
  const subject = `the amplicon ${quoted(amplicon)}`;
  if (left.length === 0 || right.length === 0) {
    throw cells.fault(`${subject} lacks a left or a right primer on ${chrom}. Add it, or correct the names`);
  }
  const facesOutwards = left[0].strand
    ? left[0].strand === '-' && right[0].strand === '+'
    : left[0].isOrdered && left[0].side === 'second';
  if (facesOutwards) {
    throw cells.fault(
      `the primers of ${subject} face away from each other, as across the origin of a circle. Correct or remove them`,
    );
  }
  const insert = { start: most(ends(left)), end: least(starts(right)) };
  if (insert.start >= insert.end) {
    throw cells.fault(`the primers of ${subject} leave no base between them. Check their coordinates and names`);
  }
  return { line, chrom, name: amplicon, start: least(starts(left)), end: most(ends(right)), insert };
}

export const primerRows: Layout = ({ file, columns, rows, messages }) => {
  const amplicons = new Map<string, Primer[]>();
  const others: Cells[] = [];
  for (const cells of rows) {
    // The first ARTIC schemes write a right primer from its 5' end, so with the higher coordinate first.
    const [start, end] = [cells.value(columns.start), cells.value(columns.end)].sort((a, b) => a - b);
    const role = start < end && end - start <= LONGEST_LISTED_PRIMER ? roleOf(cells.text(columns.name)) : undefined;
    if (!role) {
      others.push(cells);
      continue;
    }
    const primer = { ...cells.place(columns), start, end, strand: cells.strand(columns.strand), ...role, cells };
    const key = `${primer.chrom}\n${role.amplicon}`;
    if (!amplicons.get(key)?.push(primer)) amplicons.set(key, [primer]);
  }
  const groups = [...amplicons.values()];
  if (!groups.flat().some(hasPrimerSize)) return undefined;
  const isArtic = others.length === 0 && groups.every(([{ name }]) => /_(LEFT|RIGHT)/.test(name));
  if (!isArtic && !groups.some(isPair)) return undefined;
  if (others.length > 0) {
    const { name } = others[0].place(columns);
    throw others[0].fault(
      `other rows are primers, but ${quoted(name)} is not named like one, or does not have 1 to ${LONGEST_LISTED_PRIMER} bases. ` +
        'Give only primers, named as in amp_1_LEFT and amp_1_RIGHT, or only amplicons',
    );
  }
  const regions = groups.map(toAmplicon);
  messages.add('layout', { file, layout: 'artic' });
  return regions;
};
