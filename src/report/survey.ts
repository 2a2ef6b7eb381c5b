import { REGIONS } from '../output/tables.js';
import { cellIndex, cellsOf, namesOf, scanGroups } from '../output/read-groups.js';
import type { Selector } from './page-filter.js';

export interface Candidate {
  name: string;
  /** The most in any sample. */
  fragments: number;
  sites: number;
}

export interface Survey {
  /** Regions by status, for each selected sample. */
  statuses: Map<string, Record<string, number>>;
  /** Selected rows. */
  rows: number;
  /** Mean length of a row's sample and region. */
  keyLength: number;
  /** The deepest regions, by falling depth. */
  candidates: Candidate[];
}

const [STATUS, SITES, FRAGMENTS] = ['status', 'sites', 'fragments'].map((name) => cellIndex(REGIONS, name));

/** Reads regions.tsv once, to learn what there is to show. It never holds more than twice `most` regions. */
export async function surveyRegions(path: string, selector: Selector, most: number): Promise<Survey> {
  const statuses: Survey['statuses'] = new Map();
  let candidates = new Map<string, Candidate>();
  const deepest = (): Candidate[] => [...candidates.values()].sort((a, b) => b.fragments - a.fragments).slice(0, most);
  let [rows, keyCharacters, floor] = [0, 0, -1];

  await scanGroups(path, REGIONS, ({ key, bytes }) => {
    const names = namesOf(key);
    if (!selector.accepts(names)) return;
    rows++;
    keyCharacters += key.length;
    const fields = cellsOf(bytes.toString(), key, FRAGMENTS + 1);
    let tally = statuses.get(names.sample);
    if (!tally) statuses.set(names.sample, (tally = {}));
    tally[fields[STATUS]] = (tally[fields[STATUS]] ?? 0) + 1;

    const [fragments, sites] = [Number(fields[FRAGMENTS]), Number(fields[SITES])];
    const known = candidates.get(names.region);
    if (known) {
      known.fragments = Math.max(known.fragments, fragments);
      known.sites = Math.max(known.sites, sites);
    } else if (fragments > floor) {
      candidates.set(names.region, { name: names.region, fragments, sites });
    }
    if (candidates.size > 2 * most) {
      const kept = deepest();
      floor = kept[most - 1].fragments;
      candidates = new Map(kept.map((candidate) => [candidate.name, candidate]));
    }
  });
  selector.checkAllFound(path);
  return { statuses, rows, keyLength: keyCharacters / rows, candidates: deepest() };
}
