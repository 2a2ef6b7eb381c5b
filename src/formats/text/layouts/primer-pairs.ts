// Layouts with both primers of an amplicon in one row.
import { STANDARD, primerPairColumns } from './columns.js';
import { hasPrimerSize } from './section.js';
import type { BedRow, Cells, Layout, Section } from './section.js';

const ONE_PRIMER = 'it has only one primer, so the amplicon has no other end. Give both, or write it as a BED row';

/** The two primers may come in either order. Their strands are their own, not that of the converted template. */
function fromPair({ purpose }: Section, row: Cells, pair: [BedRow, BedRow]): BedRow[] {
  if (purpose === 'positions') return pair;
  const [left, right] = pair.sort((a, b) => a.start - b.start);
  if (left.chrom !== right.chrom)
    throw row.fault('the two primers lie on different contigs. Correct or remove the row');
  if (left.end >= right.start) throw row.fault('the two primers leave no base between them. Check their coordinates');
  return [{ ...left, end: right.end, insert: { start: left.end, end: right.start } }];
}

/** fgbio's table: chrom, left_start, left_end, right_start, right_end and id, 1-based with the ends included. */
export const fgbioTable: Layout = (section) => {
  const columns = section.columns === STANDARD && primerPairColumns(section.header);
  if (!columns) return undefined;
  const [chrom, leftStart, leftEnd, rightStart, rightEnd, name] = columns;
  section.messages.add('layout', { file: section.file, layout: 'fgbio' });
  return section.rows.flatMap((row) => {
    if ([leftStart, rightStart].some((column) => row.text(column) === '-1')) throw row.fault(ONE_PRIMER);
    return fromPair(section, row, [
      row.region({ chrom, start: leftStart, end: leftEnd, name }, 1),
      row.region({ chrom, start: rightStart, end: rightEnd, name }, 1),
    ]);
  });
};

const FIRST = { chrom: 0, start: 1, end: 2, name: 6 };
const SECOND = { chrom: 3, start: 4, end: 5, name: 6 };

/** BEDPE of bedtools: chrom, start and end twice, then a name. 0-based. */
export const bedpe: Layout = (section) => {
  const { file, isContig, columns, rows, messages } = section;
  if (columns !== STANDARD && Object.values(columns).some((at) => at === SECOND.start || at === SECOND.end))
    return undefined;
  // A BED's region may be named after its contig too, but its next two columns are then no interval beside it.
  const fits = (row: Cells): boolean => {
    const [contig, start, end] = [row.text(SECOND.chrom), row.value(SECOND.start), row.value(SECOND.end)];
    const first = { start: row.value(FIRST.start), end: row.value(FIRST.end) };
    // A region's number, or a count, may happen to be the name of a contig.
    if (row.isNumeric(SECOND.chrom) && ![first, { start, end }].every(hasPrimerSize)) return false;
    if (contig !== row.text(FIRST.chrom)) return start + 1 < end && isContig(contig) && isContig(row.text(FIRST.chrom));
    return start + 1 < end && (start > first.start || end <= first.start);
  };
  if (!rows.some(fits)) return undefined;
  messages.add('layout', { file, layout: 'bedpe' });
  return rows.flatMap((row) => {
    if ([FIRST, SECOND].some(({ start }) => row.text(start) === '-1')) throw row.fault(ONE_PRIMER);
    return fromPair(section, row, [row.region(FIRST), row.region(SECOND)]);
  });
};
