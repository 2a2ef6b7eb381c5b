import { dropReasons, totalRecords, type Counters, type DropReason } from './counters.js';
import type { MBias } from './ends/m-bias.js';
import { CONTEXTS, retentionIn, type Context, type ContextCounts } from './rates/context-retention.js';
import type { Epsilon } from './rates/conversion.js';
import type { SampleRates } from './rates/rates.js';
import { sixDigits } from './region-counts.js';

/** One read's name, and the UMI that was read for it. */
export interface UmiExample {
  read: string;
  umi: string;
}

/** Where a sample's reads went and how well it was converted, as run.json has it. Null is a value that is not known. */
export interface SampleSummary {
  /** `total` is `used`, `control` and everything in `dropped` together. */
  reads: {
    total: number;
    used: number;
    control: number;
    dropped: Record<DropReason, number>;
    /** Paired reads in or near a region that stood alone. */
    orphans: number;
    flagged_duplicate: number;
    without_strand_tag: number;
    /** Absent in earlier releases. */
    poly_g_tails?: number;
  };
  /** Present with UMIs. `sizes` has the number of families of each size. */
  umi?: {
    families: number;
    fragments: number;
    saturation: number | null;
    sizes: Record<number, number>;
    example?: UmiExample;
  };
  /** Methylation by distance from the ends of the reads. Absent in earlier releases. */
  m_bias?: MBias;
  conversion: {
    /** Over all regions, or from the control. */
    epsilon: number | null;
    epsilon_low: number | null;
    epsilon_high: number | null;
    epsilon_source: Epsilon['source'];
    /** Measured sequencing error of a call by one read, and of one on which both mates agree. */
    eta_single: number;
    eta_double: number;
    /** In the regions, over all fragments, unconverted ones too. */
    retention_by_context: Record<Context, { retained: number; called: number; rate: number | null }>;
  };
}

const known = (value: number): number | null => (Number.isFinite(value) ? sixDigits(value) : null);

export function summariseSample(counters: Counters, totals: ContextCounts, rates: SampleRates): SampleSummary {
  const { epsilon, errors } = rates;
  const ifMeasured = (value: number): number | null =>
    epsilon.source === 'given' || rates.cytosineCalls > 0 ? known(value) : null;
  const contexts = Object.entries(CONTEXTS).map(([context, isMember]) => {
    const { retained, called } = retentionIn(totals, isMember);
    return [context, { retained, called, rate: known(retained / called) }];
  });
  return {
    reads: {
      total: totalRecords(counters),
      used: counters.used,
      control: counters.control,
      dropped: Object.fromEntries(dropReasons.map((reason) => [reason, counters[reason]])) as Record<
        DropReason,
        number
      >,
      orphans: counters.orphans,
      flagged_duplicate: counters.flaggedDuplicate,
      without_strand_tag: counters.untagged,
      poly_g_tails: counters.darkTails,
    },
    conversion: {
      epsilon: ifMeasured(epsilon.value),
      epsilon_low: ifMeasured(epsilon.low),
      epsilon_high: ifMeasured(epsilon.high),
      epsilon_source: epsilon.source,
      eta_single: sixDigits(errors.single),
      eta_double: sixDigits(errors.double),
      retention_by_context: Object.fromEntries(contexts) as SampleSummary['conversion']['retention_by_context'],
    },
  };
}
