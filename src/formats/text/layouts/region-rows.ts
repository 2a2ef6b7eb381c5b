// Layouts with a region in each row: BED, with or without titles, and its relatives.
import { findColumn } from '../table.js';
import { STANDARD } from './columns.js';
import { hasThickColumns, insertFromCoordinates, insertFromLengths, insertFromThick } from './inserts.js';
import { LONGEST_LISTED_PRIMER, type BedRow, type Cells, type Layout, type Section } from './section.js';

const METHPAT = { size: 4, leftPrimer: 5, rightPrimer: 6, columns: 7 };

/** Column 6 of a BED is a strand, which some write as 1 and -1. */
const hasNumberForStrand = (row: Cells): boolean =>
  row.isNumeric(STANDARD.strand) && !/^(0|[-+]?1)$/.test(row.text(STANDARD.strand));

/** methpat ignores the size, and its own example has both end − start and one more. */
const hasItsSize = (row: Cells): boolean =>
  [0, 1].includes(row.value(METHPAT.size) - (row.value(STANDARD.end) - row.value(STANDARD.start)));

/** Other tables have a size and then two counts too, as UCSC's CpG islands do. */
const hasPrimerLengths = (row: Cells): boolean =>
  [METHPAT.leftPrimer, METHPAT.rightPrimer].every((column) => row.value(column) <= LONGEST_LISTED_PRIMER);

const isBed8 = (row: Cells): boolean => {
  const edges = [STANDARD.start, STANDARD.thickStart, STANDARD.thickEnd, STANDARD.end].map((column) =>
    row.value(column),
  );
  return !hasNumberForStrand(row) && edges.every((edge, at) => at === 0 || edge >= edges[at - 1]);
};

/** methpat's amplicon file: chrom, start, end, name, size, two primer lengths and anything else. 1-based. */
export const methpat: Layout = (section) => {
  const { file, columns, rows, messages } = section;
  const hasLengths = (row: Cells): boolean => row.isNumeric(METHPAT.leftPrimer) && row.isNumeric(METHPAT.rightPrimer);
  const fits = (row: Cells): boolean =>
    hasLengths(row) &&
    (row.fields.length === METHPAT.columns ||
      (hasItsSize(row) &&
        hasPrimerLengths(row) &&
        !isBed8(row) &&
        row.value(METHPAT.leftPrimer) + row.value(METHPAT.rightPrimer) < row.value(METHPAT.size)));
  if (columns !== STANDARD || !rows.some(fits)) return undefined;
  const origin = rows.some((row) => row.value(STANDARD.start) === 0) ? 0 : 1;
  const layout = origin === 1 ? 'methpat' : 'methpatFromZero';
  const sized = rows.filter((row) => fits(row) && hasItsSize(row));
  if (sized.some(hasPrimerLengths)) messages.add('layout', { file, layout });
  else messages.add('layout_doubtful', { file, layout, hasSize: sized.length > 0 });
  return rows.flatMap((row) => {
    if (row.fields.length < METHPAT.columns || row.strand(STANDARD.strand)) return bed({ ...section, rows: [row] });
    const region = row.region(STANDARD, origin);
    return { ...region, insert: insertFromLengths(row, region, METHPAT.leftPrimer, METHPAT.rightPrimer) };
  });
};

/** A region and its name, followed by the coordinates of its primers. */
export const masterFile: Layout = ({ file, columns, rows, messages }) => {
  if (columns !== STANDARD) return undefined;
  const regions = rows.map((row) => ({ ...row.region(STANDARD), strand: row.strand(STANDARD.strand) }));
  const inserts = rows.map((row, at) => insertFromCoordinates(row, regions[at]));
  if (!inserts.some(Boolean)) return undefined;
  const odd = inserts.indexOf(undefined);
  if (odd >= 0) throw rows[odd].fault('the primers do not lie at the ends of the region, as in other rows. Correct it');
  messages.add('layout', { file, layout: 'master' });
  return regions.map((region, at) => ({ ...region, insert: inserts[at] }));
};

function titledInsert({ file, columns, messages }: Section, row: Cells, region: BedRow): BedRow['insert'] {
  const given = (...indexes: number[]): boolean => {
    const hasNumber = indexes.some((column) => row.isNumeric(column));
    if (!hasNumber && indexes.some((column) => row.text(column) !== '')) {
      messages.add('insert_unused', { file, textColumn: indexes[0] + 1 });
    }
    return hasNumber;
  };
  const { thickStart, thickEnd, leftPrimer, rightPrimer } = columns;
  if (given(thickStart, thickEnd)) return insertFromThick(row, region, thickStart, thickEnd);
  if (!given(leftPrimer, rightPrimer)) return undefined;
  messages.add('primer_lengths', { file, columns: [leftPrimer + 1, rightPrimer + 1] });
  return insertFromLengths(row, region, leftPrimer, rightPrimer);
}

function warnOfOneBased({ file, header, rows, messages }: Section, regions: readonly BedRow[]): void {
  const width = findColumn(header, /^(amplicon)?(width|length|size)$/);
  if (!rows.every((row, at) => row.value(width) === regions[at].end - regions[at].start + 1)) return;
  messages.add('starts_from_one', { file, column: width + 1 });
}

export function bed(section: Section): BedRow[] {
  const { file, columns, rows, messages } = section;
  const regions = rows.map((row) => ({ ...row.region(columns), strand: row.strand(columns.strand) }));
  warnOfOneBased(section, regions);
  if (columns === STANDARD) {
    const odd = rows.find((row) => hasNumberForStrand(row) && row.isNumeric(STANDARD.thickStart));
    const isThick = hasThickColumns(section, regions);
    if (odd && !isThick && odd.text(STANDARD.thickStart) !== odd.text(STANDARD.thickEnd)) {
      throw odd.fault(
        'the layout is not recognised: column 6 holds a number, where a BED has a strand. Give chrom, start, end and ' +
          'name, and the primers as thickStart and thickEnd or with --primer-length',
      );
    }
    if (!isThick) return regions;
    if (odd) messages.add('insert_doubtful', { file, wasUsed: true });
  }
  return regions.map((region, at) => ({ ...region, insert: titledInsert(section, rows[at], region) }));
}

/** Only coordinates. A row without bases, which BED uses for an insertion, is valid and covers nothing. */
export function positions({ file, columns, rows, messages }: Section): BedRow[] {
  const isEmpty = (row: Cells): boolean => row.value(columns.start) === row.value(columns.end);
  const empty = rows.filter(isEmpty).map(({ line }) => line);
  if (empty.length > 0) {
    if (empty.length < rows.length) messages.add('rows_without_bases', { file, lines: empty });
    else messages.add('nothing_excluded', { file });
  }
  return rows.filter((row) => !isEmpty(row)).map((row) => row.region(columns));
}
