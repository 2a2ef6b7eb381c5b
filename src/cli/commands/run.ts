import type { RunOptions } from '../../pipeline/options.js';
import type { Command } from '../command.js';
import { DROP_REASONS_HELP, ESTIMATION_FLAGS, EXTRACT_FLAGS } from '../flags.js';
import { printSummary } from '../summary.js';

export const runCommand: Command<RunOptions> = {
  name: 'run',
  summary: 'From aligned reads to corrected pattern frequencies',
  groups: { ...EXTRACT_FLAGS, ...ESTIMATION_FLAGS },
  examples: [
    ['run --bam s1.bam --reference hg38.fa --regions amplicons.bed --out results/s1', 'An amplicon panel'],
    [
      'run --bam s1.bam --reference hg38.fa --regions targets.bed --assign overlap --window 4 --control lambda --out results/s1',
      'Capture data, in windows of 4 CpGs, with a spike-in',
    ],
  ],
  epilogue: DROP_REASONS_HELP,
  async execute(options, terminal) {
    const { run } = await import('../../pipeline/run.js');
    printSummary(await run({ ...options, onProgress: terminal.onProgress }), options.out, terminal);
  },
};
