import { REGIONS } from '../output/tables.js';
import { cellIndex, cellsOf, namesOf, scanGroups } from '../output/read-groups.js';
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

const [STATUS, SITES, FRAGMENTS] = ['status', 'sites', 'fragments'].map((name) => cellIndex(REGIONS, name));

/** Reads regions.tsv once, to learn what there is to show. It never holds more than twice `most` regions. */
export async function surveyRegions(
  path: string,
  selector: Selector,
  most: number,
  ranks?: ReadonlyMap<string, number>,
): Promise<Survey> {
  const statuses: Survey['statuses'] = new Map();
  let candidates = new Map<string, Candidate>();
  const weightiest = (): Candidate[] => [...candidates.values()].sort((a, b) => b.weight - a.weight).slice(0, most);
  let [rows, keyCharacters, floor] = [0, 0, -Infinity];

  await scanGroups(path, REGIONS, ({ key, bytes }) => {
    const names = namesOf(key);
    if (!selector.accepts(names)) return;
    rows++;
    keyCharacters += key.length;
    const fields = cellsOf(bytes.toString(), key, FRAGMENTS + 1);
    let tally = statuses.get(names.sample);
    if (!tally) statuses.set(names.sample, (tally = {}));
    tally[fields[STATUS]] = (tally[fields[STATUS]] ?? 0) + 1;

    const weight = ranks ? -(ranks.get(names.region) ?? ranks.size) : Number(fields[FRAGMENTS]);
    const sites = Number(fields[SITES]);
    const known = candidates.get(names.region);
    if (known) {
      known.weight = Math.max(known.weight, weight);
      known.sites = Math.max(known.sites, sites);
    } else if (weight > floor) {
      candidates.set(names.region, { name: names.region, weight, sites });
    }
    if (candidates.size > 2 * most) {
      const kept = weightiest();
      floor = kept[most - 1].weight;
      candidates = new Map(kept.map((candidate) => [candidate.name, candidate]));
    }
  });
  selector.checkAllFound(path);
  return { statuses, rows, keyLength: keyCharacters / rows, candidates: weightiest() };
}
