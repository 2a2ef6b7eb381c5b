// Picard's interval_list: a SAM header, then chrom, start, end, strand and name, 1-based with the end included.
import { STANDARD } from './columns.js';
import type { Layout } from './section.js';

const STRAND = 3;
const COLUMNS = { ...STANDARD, name: 4 };

export const intervalList: Layout = ({ file, purpose, hasSamHeader, columns, rows, messages }) => {
  if (columns !== STANDARD) return undefined;
  if (!hasSamHeader) {
    const fits = rows.every((row) => row.fields.length === 5 && row.strand(STRAND) && !row.isNumeric(COLUMNS.name));
    if (!fits) return undefined;
    throw rows[0].fault(
      'a strand and then a name is the order of an interval list, but its @SQ header is missing, so the starts could ' +
        'count from 0 or from 1. Restore the header, or write a BED: chrom, 0-based start, end and name',
    );
  }
  if (!rows.some((row) => row.strand(STRAND))) {
    messages.add('interval_list_as_bed', { file });
    return undefined;
  }
  messages.add('layout', { file, layout: 'intervalList' });
  return rows.flatMap((row) => {
    const { start, end } = row.place(COLUMNS);
    if (!row.strand(STRAND)) throw row.fault('column 4 of an interval list must be + or -. Correct it');
    if (purpose === 'positions' && start === end + 1) return [];
    return { ...row.region(COLUMNS, 1), strand: row.strand(STRAND) };
  });
};
