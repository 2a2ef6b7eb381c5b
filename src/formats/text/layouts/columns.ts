import { findColumn } from '../table.js';

const primerTitle = (sides: string, end: string): RegExp =>
  new RegExp(`^((${sides})(primer|trim)?|(primer|trim)(${sides}|${end})|${end}(primer|trim))(len|length|size)?$`);

const TITLES = {
  chrom: /^(chr|chrom|chromosome|contig|seqnames?|seqid)$/,
  start: /^(chrom|chr)?start(pos|position)?$/,
  end: /^(chrom|chr)?(end|stop)(pos|position)?$/,
  name: /^(name|id|(amplicon|region|target)(name|id)?)$/,
  strand: /^strand$/,
  thickStart: /^(thick|insert)start$/,
  thickEnd: /^(thick|insert)end$/,
  leftPrimer: primerTitle('f|fw|fwd|forward|left', 'start'),
  rightPrimer: primerTitle('r|rv|rev|reverse|right', 'end'),
};

const PAIR_TITLES = [TITLES.chrom, /^leftstart$/, /^leftend$/, /^rightstart$/, /^rightend$/];

/** Where each field stands in a row; -1 if it is absent. */
export type BedColumns = Record<keyof typeof TITLES, number>;

export const STANDARD: BedColumns = {
  chrom: 0,
  start: 1,
  end: 2,
  name: 3,
  strand: 5,
  thickStart: 6,
  thickEnd: 7,
  leftPrimer: -1,
  rightPrimer: -1,
};

/** The columns that a header row names. Under any other title, the fourth is still the name. */
export function namedColumns(header: readonly string[]): BedColumns | undefined {
  const named = Object.fromEntries(
    Object.entries(TITLES).map(([key, title]) => [key, findColumn(header, title)]),
  ) as BedColumns;
  if (named.chrom < 0 || named.start < 0 || named.end < 0) return undefined;
  if (named.name < 0 && !Object.values(named).includes(STANDARD.name)) named.name = STANDARD.name;
  return named;
}

/** The columns of fgbio's primer table, in the order of `PAIR_TITLES`, then that of `id`. */
export function primerPairColumns(header: readonly string[]): number[] | undefined {
  const columns = PAIR_TITLES.map((title) => findColumn(header, title));
  return columns.includes(-1) ? undefined : [...columns, findColumn(header, TITLES.name)];
}
