import { TableReader } from '../output/read-table.js';
import { REGIONS, regionKey } from '../output/tables.js';
import type { Selector } from './page-filter.js';

export interface Candidate {
  name: string;
  /** The most fragments in any sample, unless the regions are ranked. */
  weight: number;
  sites: number;
}

export interface Survey {
  /** Regions by status, for each selected sample. */
  statuses: Map<string, Record<string, number>>;
  /** Selected rows. */
  rows: number;
  /** Mean length of a row's sample and region. */
  keyLength: number;
  /** The weightiest regions, by falling weight. */
  candidates: Candidate[];
}

/** Reads regions.tsv once, to learn what there is to show. It never holds more than twice `most` regions. */
export async function surveyRegions(
  prefix: string,
  selector: Selector,
  most: number,
  ranks?: ReadonlyMap<string, number>,
): Promise<Survey> {
  const statuses: Survey['statuses'] = new Map();
  let candidates = new Map<string, Candidate>();
  const weightiest = (): Candidate[] => [...candidates.values()].sort((a, b) => b.weight - a.weight).slice(0, most);
  let [rows, keyCharacters, floor] = [0, 0, -Infinity];

  const reader = new TableReader(prefix, REGIONS);
  await reader.eachGroup((group) => {
    if (!selector.accepts(group)) return;
    rows++;
    keyCharacters += regionKey(group).length + 1;
    const [{ status, sites, fragments }] = reader.parse(group, ['status', 'sites', 'fragments']);
    let tally = statuses.get(group.sample);
    if (!tally) statuses.set(group.sample, (tally = {}));
    tally[status] = (tally[status] ?? 0) + 1;

    const weight = ranks ? -(ranks.get(group.region) ?? ranks.size) : fragments;
    const known = candidates.get(group.region);
    if (known) {
      known.weight = Math.max(known.weight, weight);
      known.sites = Math.max(known.sites, sites);
    } else if (weight > floor) {
      candidates.set(group.region, { name: group.region, weight, sites });
    }
    if (candidates.size > 2 * most) {
      const kept = weightiest();
      floor = kept[most - 1].weight;
      candidates = new Map(kept.map((candidate) => [candidate.name, candidate]));
    }
  });
  selector.checkAllFound(reader.path);
  return { statuses, rows, keyLength: keyCharacters / rows, candidates: weightiest() };
}
