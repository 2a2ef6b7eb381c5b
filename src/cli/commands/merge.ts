import type { MergeOptions } from '../../pipeline/merge/merge.js';
import type { Command } from '../command.js';
import { EXPORT, OUT, REPORT, THREADS } from '../flags.js';

export const mergeCommand: Command<MergeOptions> = {
  name: 'merge',
  summary: 'Join shards into a sample, or samples into a cohort',
  groups: {
    Files: {
      from: {
        describe: 'The --out of each result, or its run.json; the word --from may be left out',
        value: 'PREFIX',
        required: true,
        repeatable: true,
      },
      input: { describe: "A sample sheet, whose other columns go into a cohort's samples.tsv", value: 'FILE' },
      out: OUT,
      export: EXPORT,
      report: REPORT,
      threads: THREADS,
    },
  },
  bare: 'from',
  examples: [
    ['merge results/*.run.json --out cohort/all', 'Long tables, and matrices with a column for each sample'],
    ['merge s1.shard1 s1.shard2 --out results/s1', 'The shards of one sample'],
  ],
  async execute(options, terminal) {
    const { merge } = await import('../../pipeline/merge/merge.js');
    const { record, files } = await merge(options);
    terminal.say(record.samples ? `Merged ${record.samples.length} samples.` : `Joined ${options.from.length} shards.`);
    terminal.messages(record);
    terminal.wrote(options.out, files);
  },
};
