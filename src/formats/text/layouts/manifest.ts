// Illumina's manifests: sections under titles in brackets, with 1-based coordinates.
import { DataError } from '../../../base/errors.js';
import { findColumn, splitFields } from '../table.js';

export interface Manifest {
  /** Writes its amplicons as a BED. The manifest of an array has none. */
  command?: string;
  refusal: DataError;
}

/** A section's title, the separator of the row below it, and that row. */
const SECTION = /^"?\[(Targets|Regions|Assay)\].*[\r\n]+(?=.*?([\t,;]))(.+)/im;
const BED_TITLES = [/^chr(omosome)?$/, /^(amplicon)?start(position)?$/, /^(amplicon)?(end|stop)(position)?$/];

const shellWord = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** Undefined where `text` is no manifest. */
export function manifestIn(text: string, file: string): Manifest | undefined {
  const found = SECTION.exec(text);
  if (!found) return undefined;
  const [, section, delimiter, header] = found;
  const titles = splitFields(header, delimiter) ?? [];
  const refusal = (advice: string): DataError =>
    new DataError(`${file} is not a BED: it is an Illumina manifest. ${advice}.`);
  if (findColumn(titles, /^ilmnid$/) >= 0)
    return { refusal: refusal("It lists an array's probes, so give a BED of the amplicons instead") };

  // awk counts from 1, so 0 is a column that is absent.
  const column = (title: RegExp): number => findColumn(titles, title) + 1;
  const [chrom, start, end] = BED_TITLES.map(column);
  if (!chrom || !start || !end) return undefined;
  const [name, number] = [column(/^(targeta|name)$/), column(/^targetnumber$/)];
  // A target's rows after the first are other places that its probes may bind.
  const isWanted = number ? `$${number}==1` : `$${start}+0`;
  const fields = `$${chrom},$${start}-1,$${end}${name ? `,$${name}` : ''}`;
  const program = `{gsub(/["\\r]/,"")} /^\\[/{s=/${section}/} s&&${isWanted}{print ${fields}}`;
  const separator = delimiter === '\t' ? '\\t' : delimiter;
  const command = `awk -F'${separator}' -v OFS='\\t' '${program}' ${shellWord(file)} > amplicons.bed`;
  return {
    command,
    refusal: refusal(
      `Make a BED of it with \`${command}\`, and give the length of its longest probe as --primer-length`,
    ),
  };
}
