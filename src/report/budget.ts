// How a page's room is shared out. Sizes are characters of table text, before compression.
import type { Content, Packed } from './content.js';
import type { Candidate, Survey } from './survey.js';

/** With the script, a page then stays under 10 MB. */
const MOST_PACKED = 9_300_000;
const DETAIL_CHARACTERS = 25_000_000;
const MOST_CELLS = 250_000;
/** A region of a sample takes this much room in the table, or in the heat map and the composition. */
const CELL_CHARACTERS = 85;
const MOST_PATTERNS = 2000;
const LEAST_PATTERNS = 12;
const ROW_CHARACTERS = { region: 400, site: 130, pattern: 70 };
export const MOST_REGIONS = 20_000;
/** Regions whose differences are drawn by class and by site. */
export const MOST_LOCATED = 2000;

export interface Plan {
  /** Regions in the table. */
  listed: Set<string>;
  /** Those with figures. */
  detailed: Set<string>;
  /** Rows kept for one region of one sample. */
  patterns: number;
}

/** `tableCharacters` is the size of the whole tables; `scale`, the share of the usual room that may be used. */
export function planPage(survey: Survey, tableCharacters: number, scale: number): Plan {
  const { candidates, keyLength } = survey;
  const samples = survey.statuses.size;
  const listed = candidates.slice(0, Math.ceil(scale * Math.min(MOST_REGIONS, MOST_CELLS / samples)));
  const room = scale * (DETAIL_CHARACTERS - CELL_CHARACTERS * samples * listed.length);
  const namesIn = (regions: Candidate[]): Set<string> => new Set(regions.map(({ name }) => name));
  if (tableCharacters <= room) return { listed: namesIn(listed), detailed: namesIn(listed), patterns: MOST_PATTERNS };

  let [count, fixed, perPattern] = [0, 0, 0];
  for (const { sites } of listed) {
    const ownFixed = samples * (ROW_CHARACTERS.region + sites * (2 * keyLength + ROW_CHARACTERS.site));
    const ownPerPattern = samples * (keyLength + sites + ROW_CHARACTERS.pattern);
    const fits = fixed + ownFixed + LEAST_PATTERNS * (perPattern + ownPerPattern) <= room;
    if (!fits) break;
    [count, fixed, perPattern] = [count + 1, fixed + ownFixed, perPattern + ownPerPattern];
  }
  const patterns = Math.min(MOST_PATTERNS, Math.floor((room - fixed) / perPattern));
  return { listed: namesIn(listed), detailed: namesIn(listed.slice(0, count)), patterns };
}

const packedSize = (content: Content): number =>
  (Object.values(content) as (Packed | string)[]).flat().reduce((sum, block) => sum + block.length, 0);

/** How well rows compress is known only afterwards, so a page that comes out too large is gathered again. */
export async function withinBudget<T extends { content: Content }>(gather: (scale: number) => Promise<T>): Promise<T> {
  for (let scale = 1; ;) {
    const gathered = await gather(scale);
    const excess = packedSize(gathered.content) / MOST_PACKED;
    if (excess <= 1 || scale < 1 / MOST_REGIONS) return gathered;
    scale *= Math.min(0.7, 0.9 / excess);
  }
}
