// A site may be in the pattern of one sample and not of another. The same text would then mean different molecules.
import { TableReader } from '../../output/read-table.js';
import { REGIONS, SITES } from '../../output/tables.js';
import type { SampleResults } from './sample.js';

/** For each region in which the sample has fragments, a `1` for each CpG in its pattern and a `0` for the others. */
async function siteLists({ prefixes }: SampleResults): Promise<Map<string, string>> {
  const lists = new Map<string, string>();
  for (const prefix of prefixes) {
    for await (const rows of new TableReader(prefix, REGIONS).batches()) {
      for (const { region, fragments } of rows) if (fragments > 0) lists.set(region, '');
    }
    for await (const rows of new TableReader(prefix, SITES).batches()) {
      for (const { region, in_pattern } of rows)
        if (lists.has(region)) lists.set(region, `${lists.get(region)}${in_pattern ? 1 : 0}`);
    }
  }
  return lists;
}

/** For each region whose site list differs between samples, the union of those lists. */
export async function differingSiteLists(samples: readonly SampleResults[]): Promise<Map<string, string>> {
  const first = new Map<string, string>();
  const unions = new Map<string, string>();
  for (const sample of samples) {
    for (const [region, list] of await siteLists(sample)) {
      const known = first.get(region) ?? list;
      first.set(region, known);
      if (list === known) continue;
      const union = unions.get(region) ?? known;
      unions.set(region, Array.from(list, (flag, site) => (flag === '1' ? flag : union[site])).join(''));
    }
  }
  return unions;
}

/** Spells a sample's patterns over the sites of `unions`, with `.` for each that is not in its own pattern. */
export async function respeller(
  sample: SampleResults,
  unions: ReadonlyMap<string, string>,
): Promise<(region: string, pattern: string) => string> {
  const lists = unions.size > 0 ? await siteLists(sample) : new Map<string, string>();
  return (region, pattern) => {
    const [union, list] = [unions.get(region), lists.get(region)];
    if (union === undefined || list === undefined) return pattern;
    let next = 0;
    return Array.from(union, (flag, site) => (list[site] === '1' ? pattern[next++] : flag === '1' ? '.' : '')).join('');
  };
}
