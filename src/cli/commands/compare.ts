import type { CompareOptions } from '../../pipeline/compare.js';
import { printCohort } from '../cohort-summary.js';
import type { Command, FlagGroups } from '../command.js';
import { OUT, REPORT, THREADS, requiredFile } from '../flags.js';

export const DESIGN_FLAGS: FlagGroups = {
  Groups: {
    by: {
      describe: "The sheet's column of groups; a sample with an empty cell is left out",
      value: 'COLUMN',
      shownDefault: 'group',
    },
    baseline: {
      describe: 'The group that each other is compared with',
      value: 'NAME',
      shownDefault: 'one named like control, or else the first',
    },
    trend: {
      describe: 'Test a slope on this column of numbers, such as age or dose, in place of groups',
      value: 'COLUMN',
    },
    pair: {
      describe: "The column that names each sample's individual, for matched or repeated samples",
      value: 'COLUMN',
    },
    covariate: {
      describe: 'A column to adjust for: numbers are a linear term, and words a factor; repeatable',
      value: 'COLUMN',
      repeatable: true,
    },
    'same-conversion': {
      describe: 'The samples were converted together or at random, so no difference is put down to conversion',
    },
  },
  'Rare molecules': {
    roles: {
      describe:
        "The sheet's column that marks samples as negative, positive, standard or water; gives each one's fraction of the source",
      value: 'COLUMN',
    },
    signal: {
      describe: "Which molecules are the source's",
      value: 'methylated|unmethylated',
      shownDefault: 'as the positives show, or else methylated',
    },
  },
};

export const compareCommand: Command<CompareOptions> = {
  name: 'compare',
  summary: 'Find the regions and patterns that differ between the groups of a cohort',
  groups: {
    Files: {
      from: {
        describe: 'The --out of merge or study, or of estimate on several samples',
        value: 'COHORT',
        required: true,
      },
      input: requiredFile('Table with a row for each sample, and the columns sample and group, or one of roles'),
      out: OUT,
      report: REPORT,
      threads: THREADS,
    },
    ...DESIGN_FLAGS,
  },
  examples: [
    ['compare --from cohort/all --input samples.csv --out cohort/all', 'Add a comparison to a cohort'],
    [
      'compare --from cohort/all --input samples.csv --by tissue --baseline normal --pair patient --out paired',
      'Each tumour against its own normal tissue',
    ],
    ['compare --from cohort/all --input samples.csv --trend age --covariate sex --out age', 'The change for each year'],
    ['compare --from cohort/all --input samples.csv --roles role --out plasma', 'Who has molecules of the tumour'],
  ],
  async execute(options, terminal) {
    const { compare } = await import('../../pipeline/compare.js');
    printCohort(await compare(options), options.out, terminal);
  },
};
