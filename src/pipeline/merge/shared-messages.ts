// What the samples say that holds for the cohort, and would be lost among their own messages.
import { listed } from '../../errors.js';
import type { AlleleSurvey } from '../../output/allele-survey.js';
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

/** Each sample has its own false discoveries, so a region is named only where most agree. */
export function alleleNotices({ found }: AlleleSurvey): string[] {
  const named = found
    .filter(({ compared, differing }) => differing > compared / 2)
    .map(({ region, compared, differing }) => `${region} (${differing} of ${compared} samples)`);
  return named.length > 0 ? [`The alleles differ in methylation in ${listed(named)}. See alleles.tsv.`] : [];
}
