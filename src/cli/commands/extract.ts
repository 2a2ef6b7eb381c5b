import type { ExtractOptions, OutputOptions } from '../../pipeline/options.js';
import type { Command } from '../command.js';
import { DROP_REASONS_HELP, EXTRACT_FLAGS } from '../flags.js';
import { printSummary } from '../summary.js';

export const extractCommand: Command<ExtractOptions & OutputOptions> = {
  name: 'extract',
  summary: 'From aligned reads to pattern counts and error rates only',
  groups: EXTRACT_FLAGS,
  examples: [
    ['extract --bam s1.bam --reference hg38.fa --regions amplicons.bed --out counts/s1', 'Count now, estimate later'],
  ],
  epilogue: DROP_REASONS_HELP,
  async execute(options, terminal) {
    const { extract } = await import('../../pipeline/run.js');
    printSummary(await extract({ ...options, onProgress: terminal.onProgress }), options.out, terminal);
  },
};
