// The ways in which a row that holds a region gives the insert between its primers.
import type { Interval } from '../../coordinates.js';
import { STANDARD } from './columns.js';
import { LONGEST_AMPLICON, LONGEST_LISTED_PRIMER, hasPrimerSize } from './section.js';
import type { BedRow, Cells, Section } from './section.js';

export function insertFromLengths(row: Cells, { start, end }: Interval, left: number, right: number): Interval {
  const insert = {
    start: start + row.number(left, 'forward primer length'),
    end: end - row.number(right, 'reverse primer length'),
  };
  if (insert.start >= insert.end) throw row.fault('the primers cover the whole amplicon. Check their lengths');
  return insert;
}

/** An empty thick part is how a BED says that there is none. Tools that know of no insert write the whole region. */
export function insertFromThick(row: Cells, { start, end }: Interval, from: number, to: number): Interval | undefined {
  const insert = {
    start: row.number(from, 'thickStart'),
    end: row.text(to) === '' ? end : row.number(to, 'thickEnd'),
  };
  if (insert.start === insert.end || (insert.start === start && insert.end === end)) return undefined;
  if (insert.start < start || insert.end > end || insert.start > insert.end) {
    throw row.fault(
      `thickStart..thickEnd (${insert.start}..${insert.end}) does not lie inside the region. ` +
        'Give the insert between the primers there, or remove these columns',
    );
  }
  return insert;
}

/** Intervals of a primer's size in neighbouring columns, after the third. */
export function primerIntervals(row: Cells): Interval[] {
  const intervals: Interval[] = [];
  for (let column = 3; column + 1 < row.fields.length; column++) {
    const [start, end] = [row.value(column), row.value(column + 1)];
    if (hasPrimerSize({ start, end })) intervals.push({ start, end });
  }
  return intervals;
}

/** From the coordinates of two primers that flank the region, as in a primerclip master file, or that are its ends. */
export function insertFromCoordinates(row: Cells, { start, end }: Interval): Interval | undefined {
  const primers = primerIntervals(row);
  // A start that is written 1-based seems to overlap its neighbour by one base.
  const flanks = (gap: number): boolean => gap >= -1 && gap < LONGEST_AMPLICON;
  if (primers.some((left) => flanks(start - left.end)) && primers.some((right) => flanks(right.start - end))) {
    return { start, end };
  }
  const left = primers.find((primer) => primer.start === start);
  const right = primers.find((primer) => primer.end === end);
  return left && right && left.end < right.start ? { start: left.end, end: right.start } : undefined;
}

/** BED6+4 of ENCODE. BED itself never has 10 columns, and its ninth is 0 or a colour. */
const isNarrowPeak = (row: Cells): boolean =>
  row.fields.length === 10 &&
  [6, 7].every((column) => row.isNumeric(column)) &&
  /^(?!0$)-?[\d.]+(e[-+]?\d+)?$/i.test(row.text(8)) &&
  /^(-1|\d+)$/.test(row.text(9));

/** Whether untitled columns 7 and 8 are thickStart and thickEnd. BED6+ may hold any numbers there. */
export function hasThickColumns({ file, rows, messages }: Section, regions: readonly BedRow[]): boolean {
  const { thickStart, thickEnd } = STANDARD;
  const isNear = (row: Cells, at: number): boolean =>
    [thickStart, row.isNumeric(thickEnd) ? thickEnd : thickStart].every(
      (column) =>
        row.value(column) >= regions[at].start - LONGEST_LISTED_PRIMER &&
        row.value(column) <= regions[at].end + LONGEST_LISTED_PRIMER,
    );
  if (rows.every(isNarrowPeak)) {
    if (rows.every(isNear)) messages.add('insert_doubtful', { file, wasUsed: false });
    else messages.add('layout', { file, layout: 'narrowPeak' });
    return false;
  }
  if (rows.some(isNear)) return true;
  if (rows.some((row) => row.isNumeric(thickStart) && row.text(thickStart) !== row.text(thickEnd))) {
    messages.add('insert_unused', { file });
  } else if (rows.some((row) => row.text(thickStart) !== '' && !row.isNumeric(thickStart))) {
    messages.add('insert_unused', { file, textColumn: 7 });
  }
  return false;
}
