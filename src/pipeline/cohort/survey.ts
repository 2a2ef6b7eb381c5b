// What one reading of regions.tsv says of a cohort's samples.
import { median, sum } from '../../base/summaries.js';
import type { Flanked } from '../../compare/conversion.js';
import { outlierReasons } from '../../compare/quality.js';
import { CLASS_LIMITS } from '../../estimate/classes.js';
import { byRate } from '../../estimate/estimate-region.js';
import type { EstimateSettings } from '../../estimate/options.js';
import type { SampleQuality } from '../../output/cohort-tables.js';
import { conversionRate } from '../../output/conversion.js';
import { isKnown } from '../../output/rate-sources.js';
import { TableReader } from '../../output/read-table.js';
import { resolutionOf } from '../../output/resolution.js';
import type { RunDescription } from '../../output/run-record.js';
import { REGIONS, type RegionRow } from '../../output/tables.js';
import type { CohortSample } from './read-members.js';

export interface CohortSurvey {
  /** In the order of the tables. */
  regions: string[];
  samples: CohortSample[];
  /** For each region. */
  flanked: Flanked[];
  /** For each of `samples`: the fragments of all its regions, and whether most of those have no count of molecules. */
  totals: { fragments: number; isUncounted: boolean }[];
  /** For each of `samples`, and then for each that failed. */
  quality: SampleQuality[];
  /** Samples in format 1, whose estimates know nothing of molecules, loss or chimeras. */
  early: string[];
}

/** A diffuse region's background holds its diversity, so only the others speak for the sample. */
const isPlain = (row: RegionRow): boolean => resolutionOf(row) === 'patterns';

function qualityOf(sample: string, rows: readonly RegionRow[], record?: RunDescription): SampleQuality {
  const ok = rows.filter(({ status }) => status === 'ok');
  const known = ok.filter(({ loss_source }) => isKnown(loss_source));
  return {
    sample,
    status: record ? 'ok' : 'failed',
    reads: record?.reads?.total ?? NaN,
    reads_used: record?.reads?.used ?? NaN,
    regions_ok: record ? ok.length : NaN,
    fragments: median(rows.map(({ fragments }) => fragments)),
    molecules: median(ok.map((row) => (row.molecules_source === 'unknown' ? NaN : row.molecules))),
    conversion: conversionRate(record ?? {}),
    epsilon: median(ok.map(({ epsilon }) => epsilon)),
    ...byRate((name) =>
      median((name === 'loss' && known.length > 0 ? known : ok.filter(isPlain)).map((row) => row[name])),
    ),
    warnings: record?.messages.filter(({ level }) => level === 'warning').length ?? NaN,
    outlier: false,
    outlier_reason: undefined,
  };
}

export async function surveyCohort(prefix: string, description: RunDescription): Promise<CohortSurvey> {
  const records = new Map(description.samples?.map((record) => [record.sample, record]));
  const regions = new Map<string, Flanked>();
  const [samples, quality, early]: [CohortSample[], SampleQuality[], string[]] = [[], [], []];
  const totals: CohortSurvey['totals'] = [];
  let rows: RegionRow[] = [];
  const closeSample = (): void => {
    if (rows.length === 0) return;
    const name = rows[0].sample;
    const record = records.get(name) ?? description;
    const { model, classes } = record.options as Partial<EstimateSettings>;
    samples.push({
      name,
      settings: { model: model === 'independent' ? model : 'library', classes: classes ?? CLASS_LIMITS },
    });
    quality.push(qualityOf(name, rows, record));
    const fragments = sum(rows.map((row) => row.fragments));
    const uncounted = sum(rows.map((row) => ((row.molecules_source ?? 'unknown') === 'unknown' ? row.fragments : 0)));
    totals.push({ fragments, isUncounted: 2 * uncounted > fragments });
    if (record.options.model === undefined) early.push(name);
    rows = [];
  };
  for await (const batch of new TableReader(prefix, REGIONS).batches()) {
    for (const row of batch) {
      if (row.sample !== rows.at(0)?.sample) closeSample();
      rows.push(row);
      const { losses, calls } = regions.get(row.region) ?? { losses: [], calls: [] };
      [losses[samples.length], calls[samples.length]] = [row.flanked_loss, row.flanked_calls];
      regions.set(row.region, { losses, calls });
    }
  }
  closeSample();
  for (const { sample } of description.failed ?? []) quality.push(qualityOf(sample, []));
  outlierReasons(quality).forEach((reasons, at) => {
    quality[at].outlier = reasons.length > 0;
    quality[at].outlier_reason = reasons.join('; ') || undefined;
  });
  return { regions: [...regions.keys()], flanked: [...regions.values()], samples, totals, quality, early };
}
