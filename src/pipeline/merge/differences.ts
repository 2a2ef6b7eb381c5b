// Why samples differ in their regions or sites, and what would make them alike.
import { listed, quoted } from '../../base/text.js';
import { MessageLog } from '../../messages/message.js';
import { TableReader } from '../../output/read-table.js';
import { REGIONS, SITES, type RegionRow } from '../../output/tables.js';
import type { SampleResults } from './sample.js';

/** The place of each region, and the positions of its CpGs. */
async function layoutOf({ prefixes }: SampleResults): Promise<Map<string, { place: string; sites: string }>> {
  const regions = new Map<string, { place: string; sites: string }>();
  for (const prefix of prefixes) {
    for await (const rows of new TableReader(prefix, REGIONS).batches()) {
      for (const { region, chrom, start, end } of rows)
        regions.set(region, { place: `${chrom}:${start}-${end}`, sites: '' });
    }
    for await (const rows of new TableReader(prefix, SITES).batches()) {
      for (const { region, start } of rows) {
        const layout = regions.get(region);
        if (layout) layout.sites += ` ${start}`;
      }
    }
  }
  return regions;
}

function optionDifference(samples: readonly SampleResults[], name: 'window' | 'primer_length'): string | undefined {
  const [first, second] = samples.map(({ record }) =>
    String((record.options[name] as number | number[] | undefined) ?? 'none'),
  );
  if (first === second) return undefined;
  const flag = `--${name.replace('_', '-')}`;
  return `their ${flag} differs (${first} and ${second}). Run all samples with one ${flag}`;
}

/** The cause, and the start of a sentence with the remedy. */
export async function panelDifference(one: SampleResults, other: SampleResults): Promise<string> {
  const [mine, theirs] = [await layoutOf(one), await layoutOf(other)];
  const names = [...new Set([...mine.keys(), ...theirs.keys()])];
  const changed = (part: 'place' | 'sites'): string =>
    listed(names.filter((name) => mine.get(name)?.[part] !== theirs.get(name)?.[part]).map(quoted));
  const [moved, resited] = [changed('place'), changed('sites')];
  const byOption = optionDifference([one, other], 'window') ?? optionDifference([one, other], 'primer_length');
  // Primers move a window, but not a whole region.
  if (byOption && (!moved || [one, other].some(({ record }) => record.options.window))) return byOption;
  const remedy = 'Run all samples with one BED and reference';
  if (moved) return `their regions differ in name or place (${moved}). ${remedy}`;
  if (resited) return `their CpG sites differ in ${resited}, so their primers or their references do. ${remedy}`;
  return `their regions or CpG sites differ. ${remedy}`;
}

/** Primers can differ and leave the same CpGs, but not the same bases from which the rates are measured. */
export class PrimerCheck {
  private readonly inserts = new Map<string, string>();
  private readonly differing = new Set<string>();

  add({ region, insert_start, insert_end }: RegionRow): void {
    if (Number.isNaN(insert_start)) return;
    const insert = `${insert_start}-${insert_end}`;
    if ((this.inserts.get(region) ?? insert) !== insert) this.differing.add(region);
    this.inserts.set(region, insert);
  }

  warn(messages: MessageLog): void {
    if (this.differing.size > 0) messages.add('primers_differ', { regions: [...this.differing] });
  }
}

/** Of the regions in `unions`, which gives the sites that are in the pattern of any sample. */
export async function warnOfSiteLists(
  samples: readonly SampleResults[],
  unions: ReadonlyMap<string, string>,
  messages: MessageLog,
): Promise<void> {
  const excluding = new Set<string>();
  const unsound = new Set<string>();
  let isUncovered = false;
  for (const { prefixes, record } of samples) {
    const passed = new Map<string, number>();
    for (const prefix of prefixes) {
      for await (const rows of new TableReader(prefix, SITES).batches()) {
        for (const { region, chrom, start, in_pattern, reason, methylated, unmethylated } of rows) {
          const union = unions.get(region);
          if (union === undefined) continue;
          const site = passed.get(region) ?? 0;
          passed.set(region, site + 1);
          if (in_pattern || union[site] !== '1') continue;
          // Older tables give no reason, and show of an excluded site only that it has no calls.
          const isExcluded = reason
            ? reason === 'excluded'
            : record.inputs.exclude_sites && methylated + unmethylated === 0;
          if (isExcluded) excluding.add(record.sample ?? '');
          else if (reason === 'variant' || reason === 'selective') unsound.add(`${chrom}:${start}`);
          else isUncovered = true;
        }
      }
    }
  }
  messages.add('sites_differ', {
    regions: [...unions.keys()],
    samples: [...excluding],
    sites: [...unsound],
    isExcluded: excluding.size > 0,
    isUnsound: unsound.size > 0,
    isUncovered,
  });
}
