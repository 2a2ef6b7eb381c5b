// Why samples differ in their regions or sites, and what would make them alike.
import { listed, quoted } from '../../errors.js';
import { readBatches } from '../../output/read-table.js';
import { REGIONS, SITES, type RegionRow } from '../../output/tables.js';
import type { SampleResults } from './sample-results.js';

/** The place of each region, and the positions of its CpGs. */
async function layoutOf({ prefixes }: SampleResults): Promise<Map<string, { place: string; sites: string }>> {
  const regions = new Map<string, { place: string; sites: string }>();
  for (const prefix of prefixes) {
    for await (const rows of readBatches(`${prefix}.${REGIONS.suffix}`, REGIONS)) {
      for (const { region, chrom, start, end } of rows)
        regions.set(region, { place: `${chrom}:${start}-${end}`, sites: '' });
    }
    for await (const rows of readBatches(`${prefix}.${SITES.suffix}`, SITES)) {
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

  get warnings(): string[] {
    if (this.differing.size === 0) return [];
    return [
      `The primers of ${listed([...this.differing])} differ between samples, so their error rates come from different bases. ` +
        'Run all samples with one BED and --primer-length.',
    ];
  }
}

/** Of the regions in `unions`, which gives the sites that are in the pattern of any sample. */
export async function siteListWarning(
  samples: readonly SampleResults[],
  unions: ReadonlyMap<string, string>,
): Promise<string> {
  const excluding = new Set<string>();
  const unsound = new Set<string>();
  let isUncovered = false;
  for (const { prefixes, record } of samples) {
    const passed = new Map<string, number>();
    for (const prefix of prefixes) {
      for await (const rows of readBatches(`${prefix}.${SITES.suffix}`, SITES)) {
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
  const remedies = [
    excluding.size > 0 &&
      `Give all samples the same --exclude-sites: that of ${listed([...excluding])} seems to hold a site that others keep.`,
    unsound.size > 0 &&
      `Some samples have a variant or selective calls at ${listed([...unsound])} (0-based; see reason in sites.tsv). ` +
        'List such sites in --exclude-sites for all samples.',
    isUncovered && '--min-site-coverage 0 keeps the sites that few fragments cover.',
  ];
  return (
    `The sites in the pattern of ${listed([...unions.keys()])} differ between samples. Patterns there are spelt over ` +
    `the sites of all samples, with "." for one that a sample lacks. ${remedies.filter(Boolean).join(' ')}`
  );
}
