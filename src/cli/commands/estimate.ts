import { UsageError } from '../../base/errors.js';
import type { EstimateRunOptions } from '../../pipeline/estimate.js';
import { parseNumbers, type Command } from '../command.js';
import { ESTIMATION_FLAGS, GIVEN_RATE_FLAGS, MIN_FRAGMENTS, OUT, SAMPLE, THREADS, numeric } from '../flags.js';
import { printSummary } from '../summary.js';

function parseShard(text: string): { index: number; count: number } {
  const parts = /^(\d+)\/(\d+)$/.exec(text);
  if (!parts) throw new UsageError(`--shard must be I/N, as in 2/8, not "${text}".`);
  return { index: Number(parts[1]), count: Number(parts[2]) };
}

export const estimateCommand: Command<EstimateRunOptions> = {
  name: 'estimate',
  summary: 'From the output of extract, or a count table, to corrected pattern frequencies',
  groups: {
    'After extract': { from: { describe: 'The --out of extract', value: 'PREFIX' } },
    'From a count table': {
      counts: { describe: "Patterns and their counts: ours, MPFE's or methpat's table", value: 'FILE' },
      epsilon: numeric('Non-conversion rate ε', undefined, 'E'),
      eta: { describe: 'Sequencing error η: one value, or one a site', value: 'H[,H...]', parse: parseNumbers },
      sample: SAMPLE,
      'min-fragments': MIN_FRAGMENTS,
    },
    Output: {
      out: OUT,
      shard: {
        describe: 'Estimate only the I-th of N shares of the regions; merge joins them',
        value: 'I/N',
        parse: parseShard,
      },
      threads: THREADS,
    },
    ...GIVEN_RATE_FLAGS,
    ...ESTIMATION_FLAGS,
  },
  examples: [
    ['estimate --from counts/s1 --out results/s1', 'After extract'],
    ['estimate --counts patterns.tsv --epsilon 0.01 --eta 0.02 --out results/bee', 'From a count table'],
  ],
  async execute(options, terminal) {
    const { estimate } = await import('../../pipeline/estimate.js');
    printSummary(await estimate({ ...options, onProgress: terminal.onProgress }), options.out, terminal);
  },
};
