import { counted } from '../../../base/text.js';
import { CLASSES } from '../../../estimate/classes.js';
import { resolutionOf } from '../../../output/resolution.js';
import type { RegionRow } from '../../../output/tables.js';
import type { Entry, Results } from '../content/results.js';
import { regionFigures } from '../figures/region-figures.js';
import { cautionsOf } from '../figures/region-text.js';
import { capitalised, formatCount, formatDecimal, formatPercent, formatShare, present } from '../format.js';
import { block, element, message, tile } from './elements.js';
import { figureCard } from './figure-card.js';

const NO_ROOM = "The page has no room for this region's figures. Run epiresolve report with --region to see them.";

export const locationOf = ({ chrom, start, end }: RegionRow): string =>
  chrom === undefined ? '' : `${chrom}:${formatCount(start)}–${formatCount(end)}`;

/** NaN where the reads could not tell. */
export const moleculesOf = ({ molecules, molecules_source }: RegionRow): number =>
  molecules_source === 'unknown' ? NaN : Math.round(molecules);

function facts(row: RegionRow): HTMLElement {
  const known = (value: number, text: string): string | false => !Number.isNaN(value) && text;
  const measures = { Entropy: 'entropy', Epipolymorphism: 'epipolymorphism', PDR: 'pdr', MHL: 'mhl' } as const;
  const within = (low: number, high: number): string =>
    low >= 0 ? ` (${formatDecimal(low)}–${formatDecimal(high)})` : '';
  const resolution = resolutionOf(row);
  const items = present([
    locationOf(row) || false,
    counted(row.sites, 'CpG site'),
    resolution && `Resolution: ${resolution}`,
    `${counted(row.fragments, 'fragment')}, ${formatCount(row.complete_fragments)} complete`,
    row.molecules_source === 'unknown' && row.fragments > 0 && 'Molecules unknown',
    row.molecules > 0 && known(moleculesOf(row), `${counted(moleculesOf(row), 'molecule')} (${row.molecules_source})`),
    known(
      row.saturation,
      `UMI families of ${row.family_size.toFixed(1)} fragments, saturation ${formatPercent(row.saturation)}`,
    ),
    row.unconverted_fragments > 0 && `${formatCount(row.unconverted_fragments)} dropped as unconverted`,
    known(row.epsilon, `ε ${formatPercent(row.epsilon)} (${row.epsilon_source})`),
    row.fragments > 0 && known(row.eta, `η ${formatPercent(row.eta)}`),
    known(row.epsilon_spread, `Spread of ε ${formatDecimal(row.epsilon_spread)}`),
    known(row.loss, `Loss ${formatPercent(row.loss)} (${row.loss_source})`),
    known(row.gain, `Gain ${formatPercent(row.gain)}`),
    known(row.chimeras, `Chimeras ${formatPercent(row.chimeras)} (${row.chimeras_source})`),
    known(row.methylation, `Methylation ${formatShare(row.methylation, row.methylation_low, row.methylation_high)}`),
    ...Object.entries(measures).map(([title, name]) =>
      known(row[name], `${title} ${formatDecimal(row[name])}${within(row[`${name}_low`], row[`${name}_high`])}`),
    ),
  ]);
  return element('ul', { className: 'facts' }, ...items.map((item) => element('li', {}, item)));
}

function shareTiles(row: RegionRow): HTMLElement | false {
  const tiles = CLASSES.map((kind) => {
    const [share, low, high] = (['', '_low', '_high'] as const).map((end) => formatPercent(row[`${kind}_share${end}`]));
    return tile(`${capitalised(kind)} molecules`, share, `95% interval ${low} to ${high}`);
  });
  return row.mixed_share >= 0 && block('tiles', ...tiles);
}

/** All that the page says of one region in one sample. */
export async function regionView(results: Results, entry: Entry): Promise<HTMLElement[]> {
  // Diversity is no fault.
  const level = entry.row.status === 'ok' && resolutionOf(entry.row) !== 'sites' ? 'note' : 'warning';
  const lead = present([
    shareTiles(entry.row),
    facts(entry.row),
    ...cautionsOf(entry.row).map((text) => message(level, text)),
  ]);
  if (!entry.detail) return [...lead, message('note', NO_ROOM)];
  return [...lead, block('figures', ...regionFigures(await results.resultOf(entry), results.index).map(figureCard))];
}
