// What a user must know of the estimates. It follows from the rows of regions.tsv alone, so joined shards say the same.
import { isLearned } from '../output/rate-sources.js';
import { listed } from '../errors.js';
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

const CAVEATS: {
  list: 'warnings' | 'notices';
  applies: (row: RegionRow, model: unknown) => boolean;
  lead: string;
  advice: string;
}[] = [
  {
    list: 'warnings',
    applies: ({ status }) => status === 'not_converged',
    lead: 'The estimate did not reach the optimum in',
    advice: 'See optimality_gap there.',
  },
  {
    list: 'warnings',
    applies: (row) => resolutionOf(row) === 'sites',
    lead: 'The fragments are too short to show which states share a molecule in',
    advice:
      'Whole patterns are not known there. Use --assign overlap --window K, or the levels in sites.tsv of sites that no warning names.',
  },
  {
    list: 'warnings',
    applies: ({ molecules, fragments }) => molecules < FEW_MOLECULES && fragments >= SATURATED * molecules,
    lead: 'The fragments seem to be copies of few molecules in',
    advice: 'See the column molecules. More sequencing will not help there; more DNA in the PCR will.',
  },
  {
    list: 'warnings',
    applies: (row, model) =>
      model === 'independent' && row.molecules_source !== 'given' && row.fragments >= SATURATED * row.molecules,
    lead: '--model independent counts each fragment as a molecule, though they are copies of far fewer in',
    advice: 'Intervals there are too narrow, and errors may be supported.',
  },
  {
    list: 'warnings',
    applies: (row) => !isLearned(row.loss_source) && row.loss_seen < OVERSTATED_LOSS * row.loss,
    lead: 'Far fewer methylated sites are lost than --loss or the methylated control says in',
    advice:
      'See the column loss_seen. Too high a loss overstates methylation and hides real patterns; leave the option out to learn it.',
  },
  {
    list: 'notices',
    applies: (row, model) => model === 'library' && row.resolution !== undefined && row.molecules_source === 'unknown',
    lead: 'The number of molecules is unknown in',
    advice:
      'It is measured from conversion failures outside CpGs, as is the spread of ε: a count table has none, and reads may have too few. ' +
      'Each fragment counts as a molecule, so PCR copies would make intervals too narrow, errors supported and alleles seem to differ. Give --molecules if you know it.',
  },
  {
    list: 'notices',
    applies: (row) => resolutionOf(row) === 'diffuse',
    lead: 'Much of the estimate lies on unsupported patterns in',
    advice: 'The resolution there is diffuse: use estimated, not denoised.',
  },
  {
    list: 'notices',
    applies: (row) => resolutionOf(row) === 'patterns' && changedByBackground(row) > NOTABLE_BACKGROUND,
    lead: 'Sporadic loss or gain of methylation changes many molecules in',
    advice:
      'See the columns loss and gain. Reads cannot tell whether it is chemistry or biology, so denoised counts such a molecule ' +
      'with its pattern, and estimated does not. --methylated-control or --loss makes loss a known error.',
  },
];

/** Adds those messages, in place of anything said of earlier estimates from the same counts. */
export function withEstimateMessages(description: RunDescription, regions: readonly RegionRow[]): RunDescription {
  const messages = { warnings: description.warnings, notices: description.notices };
  for (const { list, applies, lead, advice } of CAVEATS) {
    messages[list] = messages[list].filter((message) => !message.startsWith(lead));
    const names = new Set(regions.filter((row) => applies(row, description.options.model)).map(({ region }) => region));
    if (names.size > 0) messages[list].push(`${lead} ${listed([...names])}. ${advice}`);
  }
  return { ...description, ...messages };
}
