// What a user must know of the estimates. It follows from the rows of regions.tsv alone, so joined shards say the same.
import type { Code } from '../messages/catalogue.js';
import { MessageLog } from '../messages/message.js';
import { isLearned } from '../output/rate-sources.js';
import { resolutionOf } from '../output/resolution.js';
import type { RunDescription } from '../output/run-record.js';
import type { RegionRow } from '../output/tables.js';

/** With fewer, a frequency of one half is known to no better than ±0.06. */
const FEW_MOLECULES = 300;
/** Fragments for each molecule from which further reads would add little. */
const SATURATED = 3;
/** Background that changes this share of the molecules sets `denoised` visibly apart from `estimated`. */
const NOTABLE_BACKGROUND = 0.05;

/** A region that shows less than this share of a known loss contradicts it. */
const OVERSTATED_LOSS = 0.6;

const changedByBackground = (row: RegionRow): number =>
  row.sites * (row.methylation * (isLearned(row.loss_source) ? row.loss : 0) + (1 - row.methylation) * (row.gain || 0));

const CAVEATS = {
  not_converged: ({ status }) => status === 'not_converged',
  unphased: (row) => resolutionOf(row) === 'sites',
  shares_unknown: (row) => row.resolution !== undefined && Number.isNaN(row.methylated_share),
  few_molecules: ({ molecules, fragments }) => molecules < FEW_MOLECULES && fragments >= SATURATED * molecules,
  copies_ignored: (row, model) =>
    model === 'independent' && row.molecules_source !== 'given' && row.fragments >= SATURATED * row.molecules,
  loss_overstated: (row) => !isLearned(row.loss_source) && row.loss_seen < OVERSTATED_LOSS * row.loss,
  molecules_unknown: (row, model) =>
    model === 'library' && row.resolution !== undefined && row.molecules_source === 'unknown',
  diffuse: (row) => resolutionOf(row) === 'diffuse',
  background: (row) => resolutionOf(row) === 'patterns' && changedByBackground(row) > NOTABLE_BACKGROUND,
} satisfies Partial<Record<Code, (row: RegionRow, model: unknown) => boolean>>;

/** Adds those messages, in place of anything said of earlier estimates from the same counts. */
export function withEstimateMessages(description: RunDescription, rows: readonly RegionRow[]): RunDescription {
  const log = new MessageLog();
  for (const [code, applies] of Object.entries(CAVEATS)) {
    const regions = new Set(rows.filter((row) => applies(row, description.options.model)).map(({ region }) => region));
    if (regions.size > 0) log.add(code as keyof typeof CAVEATS, { regions: [...regions] });
  }
  const others = description.messages.filter(({ code }) => !(code in CAVEATS) && code !== 'export_empty');
  return { ...description, messages: [...others, ...log.worded(description)] };
}
