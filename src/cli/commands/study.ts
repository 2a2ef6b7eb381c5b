import { DataError } from '../../base/errors.js';
import { listed } from '../../base/text.js';
import type { StudyOptions } from '../../pipeline/study/options.js';
import { printCohort } from '../cohort-summary.js';
import type { Command } from '../command.js';
import { ESTIMATION_FLAGS, EXTRACT_FLAGS, requiredFile } from '../flags.js';
import { DESIGN_FLAGS } from './compare.js';

const { Input, Output, ...READ_FLAGS } = EXTRACT_FLAGS;

export const studyCommand: Command<StudyOptions> = {
  name: 'study',
  summary: 'Run every sample of a sheet, merge them, and compare their groups',
  groups: {
    Files: {
      input: requiredFile('Table with the columns sample and bam, and optionally group, index and any others'),
      reference: Input.reference,
      regions: { ...Input.regions, required: false, shownDefault: "the sheet's column regions" },
      'allow-missing-eof': Input['allow-missing-eof'],
      out: {
        ...Output.out,
        describe: "Start of the output paths; each sample's own go into the folder PREFIX.samples",
      },
      fragments: { describe: "Also write each sample's fragments.tsv.gz" },
      threads: Output.threads,
    },
    ...DESIGN_FLAGS,
    ...READ_FLAGS,
    ...ESTIMATION_FLAGS,
  },
  examples: [
    [
      'study --input samples.csv --reference hg38.fa --regions amplicons.bed --out results/study',
      'Cases against controls',
    ],
    [
      'study --input samples.csv --reference hg38.fa --regions amplicons.bed --covariate age --out results/study',
      'Again, adjusted for age: no sample is run twice',
    ],
  ],
  epilogue:
    'A sample that fails is named and left out. The others are still merged and compared, and the exit code is 1.',
  async execute(options, terminal) {
    const { study } = await import('../../pipeline/study/study.js');
    const outcome = await study({
      ...options,
      onProgress: ({ done, total, sample, state }) =>
        terminal.say(`[${done}/${total}] ${sample}: ${state === 'unchanged' ? 'unchanged, skipped' : state}`),
    });
    printCohort(outcome, options.out, terminal);
    const failed = outcome.failed.map(({ sample }) => sample);
    if (failed.length > 0) {
      throw new DataError(
        `The results lack ${listed(failed)}, which failed. Mend that and give the same command: the others are not run again.`,
      );
    }
  },
};
