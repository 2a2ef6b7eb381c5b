import { DataError } from '../../base/errors.js';
import type { Sheet } from '../../base/sheet.js';
import { listed, quoted } from '../../base/text.js';
import { TableReader } from '../../output/read-table.js';
import { REGIONS } from '../../output/tables.js';

/** The sheet must have the samples of the tables at `prefix`, and no others but those that are `excused`. `name` is what the user calls them. */
export async function checkSheet(
  { file, rows }: Sheet,
  prefix: string,
  name: string,
  excused: readonly { sample: string }[] = [],
): Promise<void> {
  const inCohort = new Set<string>();
  await new TableReader(prefix, REGIONS).eachGroup(({ sample }) => inCohort.add(sample));
  const inSheet = new Set(rows.map(({ sample }) => sample));
  const strangers = rows.filter(
    ({ sample }) => !inCohort.has(sample) && !excused.some((each) => each.sample === sample),
  );
  const unlisted = [...inCohort].filter((sample) => !inSheet.has(sample));
  const faults = [
    strangers.length > 0 &&
      `The cohort lacks ${listed(strangers.map(({ sample, line }) => `${quoted(sample)} (line ${line})`))}: correct the name, or remove the row.`,
    unlisted.length > 0 &&
      `The sheet lacks ${listed(unlisted.map(quoted))}: add a row for each, with an empty group to leave it out.`,
  ].filter(Boolean);
  if (faults.length > 0) throw new DataError(`${file} does not match the cohort ${name}. ${faults.join(' ')}`);
}
