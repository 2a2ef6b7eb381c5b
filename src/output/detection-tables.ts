// The tables of a search for rare molecules.
import { Table, type RowOf } from './table.js';

const FINDING = {
  role: ['text', '`negative`, `positive`, `standard`, `water` or `sample`.'],
  fraction: ['number', "Share of its molecules that come from the source, beyond the negatives' background."],
  fraction_low: ['number', 'Lower end of its 95% interval.'],
  fraction_high: ['number', 'Upper end of its 95% interval.'],
  p: ['number', 'Chance that a negative would show as much. A negative is judged by the others.'],
  q: ['number', 'False discovery rate over the rows of its role.'],
  detected: ['boolean', 'Whether `q` is at most 0.05.'],
  limit: [
    'number',
    'The least fraction that would be detected 95% of the time, with its molecules and this many tests.',
  ],
  molecules: ['number', 'The molecules behind it.'],
} as const;

export const FRACTIONS = new Table('fractions.tsv', 'sample', {
  sample: ['name', 'The sample.'],
  ...FINDING,
  regions: ['integer', 'The regions that count.'],
  known_fraction: ['number', "A standard's share, from the sheet."],
  note: ['text', 'Why a value is missing.'],
} as const);

export const DETECTIONS = new Table('detections.tsv', 'sample and region', {
  sample: ['name', 'The sample.'],
  region: ['name', 'The region.'],
  ...FINDING,
} as const);

export const ASSAY = new Table('assay.tsv', 'region', {
  region: ['name', 'The region.'],
  signal: [
    'text',
    "The side on which the source's molecules lie: `methylated` or `unmethylated`. `NA` if the region cannot tell.",
  ],
  cut: ['integer', 'A molecule is signal with at least, or if `unmethylated` at most, this many methylated sites.'],
  negative_signal: ['number', 'Share of such molecules in the negatives.'],
  positive_signal: ['number', 'The same in the positives.'],
  limit: ['number', 'Median `limit` of the region in detections.tsv.'],
  bias: ['number', "Factor by which PCR favours the source's molecules, from the standards."],
  bias_low: ['number', 'Lower end of its 95% interval.'],
  bias_high: ['number', 'Upper end of its 95% interval.'],
  bias_corrected: ['boolean', 'Whether fractions are corrected for it.'],
} as const);

export const DETECTION_TABLES = [FRACTIONS, DETECTIONS, ASSAY];

export type FractionRow = RowOf<typeof FRACTIONS.columns>;
export type DetectionRow = RowOf<typeof DETECTIONS.columns>;
export type AssayRow = RowOf<typeof ASSAY.columns>;

/** Empty without roles. */
export interface DetectionRows {
  fractions: FractionRow[];
  detections: DetectionRow[];
  assay: AssayRow[];
}
