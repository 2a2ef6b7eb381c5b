// What the samples say that holds for the cohort, and would be lost among their own messages.
import { listed } from '../../errors.js';
import type { AlleleRow } from '../../output/allele-tables.js';
import { SIGNIFICANT } from '../../output/evidence.js';
import type { RunRecord } from '../../output/run-record.js';

/** Messages of one kind differ in their names and numbers, but start alike and end in the same advice. */
function kindOf(message: string): string {
  const words = message.replace(/[\d,.%]+/g, '').split(/\s+/);
  return [...words.slice(0, 2), ...words.slice(-5)].join(' ');
}

/** One example of each kind of message that most samples have. */
export function sharedMessages(records: readonly RunRecord[], list: 'warnings' | 'notices'): string[] {
  const kinds = new Map<string, { message: string; samples: Set<string | undefined> }>();
  for (const { sample, [list]: messages } of records) {
    for (const message of messages) {
      const kind = kinds.get(kindOf(message)) ?? { message, samples: new Set() };
      kinds.set(kindOf(message), kind);
      kind.samples.add(sample);
    }
  }
  return [...kinds.values()]
    .filter(({ samples }) => samples.size > records.length / 2)
    .map(
      ({ message, samples }) => `In ${samples.size} of ${records.length} samples, as in ${[...samples][0]}: ${message}`,
    );
}

/** Counts, for each region, the samples whose alleles were compared and those in which they differ. */
export class AlleleTally {
  private readonly regions = new Map<string, { compared: Set<string>; differing: Set<string> }>();

  add(rows: readonly Pick<AlleleRow, 'sample' | 'region' | 'q'>[]): void {
    for (const { sample, region, q } of rows.filter((row) => !Number.isNaN(row.q))) {
      const tally = this.regions.get(region) ?? { compared: new Set(), differing: new Set() };
      this.regions.set(region, tally);
      tally.compared.add(sample);
      if (q <= SIGNIFICANT) tally.differing.add(sample);
    }
  }

  /** Each sample has its own false discoveries, so a region is named only where most agree. */
  get notices(): string[] {
    const named = [...this.regions]
      .filter(([, { compared, differing }]) => differing.size > compared.size / 2)
      .map(([region, { compared, differing }]) => `${region} (${differing.size} of ${compared.size} samples)`);
    return named.length > 0 ? [`The alleles differ in methylation in ${listed(named)}. See alleles.tsv.`] : [];
  }
}
