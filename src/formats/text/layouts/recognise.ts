import { primerIntervals } from './inserts.js';
import { intervalList } from './interval-list.js';
import { bedpe, fgbioTable } from './primer-pairs.js';
import { primerRows } from './primer-rows.js';
import { bed, masterFile, methpat, positions } from './region-rows.js';
import { LONGEST_AMPLICON, LONGEST_LISTED_PRIMER, SHORTEST_PRIMER } from './section.js';
import type { BedRow, Layout, Section } from './section.js';

/** In the order in which they are tried. What fits none is a BED. */
const OF_POSITIONS: Layout[] = [fgbioTable, intervalList, bedpe];
const OF_REGIONS: Layout[] = [...OF_POSITIONS, primerRows, masterFile, methpat];

/** Nearly all primers are no longer, and hardly any region is so short. */
const USUAL_PRIMER = 40;

const isPartner = (left: BedRow, { start }: { start: number }): boolean =>
  start > left.end && start - left.end < LONGEST_AMPLICON;

/** Whether each row on the plus strand has its own on the minus strand just after it. */
function faceEachOther(regions: readonly BedRow[]): boolean {
  const sorted = regions.toSorted((a, b) => a.chrom.localeCompare(b.chrom) || a.start - b.start);
  const [plus, minus] = ['+', '-'].map((wanted) => sorted.filter(({ strand }) => strand === wanted));
  if (2 * plus.length !== regions.length || minus.length !== plus.length) return false;
  return plus.every((left, at) => left.chrom === minus[at].chrom && isPartner(left, minus[at]));
}

/** Primers that are read as regions give a plausible table, in which the primer's own bases pass for methylation. */
function checkAreRegions({ file, rows, messages }: Section, regions: readonly BedRow[]): void {
  const lengths = regions.map(({ start, end }) => end - start);
  if (lengths.every((length) => length === 1)) {
    messages.add('regions_single_bases', { file });
  }
  if (
    regions.some(({ insert }) => insert) ||
    lengths.some((length) => length < SHORTEST_PRIMER || length > LONGEST_LISTED_PRIMER)
  )
    return;
  const remedy = "Name them as in amp_1_LEFT and amp_1_RIGHT, or use BEDPE or the header of fgbio's primer table";
  const hasPartner = (region: BedRow, at: number): boolean =>
    primerIntervals(rows[at]).some((other) => isPartner(region, other));
  const areUsual = lengths.every((length) => length <= USUAL_PRIMER);
  if (regions.every(hasPartner) || (areUsual && faceEachOther(regions))) {
    throw rows[0].fault(`the rows are primers rather than amplicons, in a layout that is not recognised. ${remedy}`);
  }
  if (areUsual && regions.length > 1) {
    messages.add('regions_like_primers', { file });
  }
}

export function readSection(section: Section): BedRow[] {
  for (const layout of section.purpose === 'regions' ? OF_REGIONS : OF_POSITIONS) {
    const rows = layout(section);
    if (rows) return rows;
  }
  if (section.purpose === 'positions') return positions(section);
  const regions = bed(section);
  checkAreRegions(section, regions);
  return regions;
}
