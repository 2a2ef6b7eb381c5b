import type { SimulateOptions } from '../../pipeline/simulate.js';
import { SIMULATE_DEFAULTS as DEFAULTS } from '../../simulate/settings.js';
import { parseNumbers } from '../command.js';
import type { Command } from '../command.js';
import { OUT, numeric } from '../flags.js';

export const simulateCommand: Command<SimulateOptions> = {
  name: 'simulate',
  summary: 'Make a count table, or a reference, BED and BAM, with a known truth',
  groups: {
    Truth: {
      truth: {
        describe: 'Table of pattern and frequency, and optionally region',
        value: 'FILE',
        shownDefault: 'made up',
      },
      amplicons: numeric('Regions in a made-up truth', DEFAULTS.amplicons),
      sites: numeric('CpG sites in each', DEFAULTS.sites),
      patterns: numeric('Related true patterns in each', DEFAULTS.patterns),
    },
    Data: {
      out: OUT,
      format: {
        describe: 'counts: PREFIX.counts.tsv. bam: PREFIX.bam, PREFIX.fa and PREFIX.bed',
        value: 'counts|bam',
        shownDefault: DEFAULTS.format,
      },
      fragments: numeric('Fragments in each region', DEFAULTS.fragments),
      epsilon: numeric('Non-conversion rate ε', DEFAULTS.epsilon, 'E'),
      eta: {
        describe: 'Sequencing error η of one read; for counts, also one value a site',
        value: 'H[,H...]',
        parse: parseNumbers,
        shownDefault: DEFAULTS.eta,
      },
      seed: numeric('The same seed gives the same data', DEFAULTS.seed),
    },
  },
  examples: [
    ['simulate --truth truth.tsv --epsilon 0.005 --eta 0.006 --out sim', 'A count table'],
    ['simulate --format bam --amplicons 4 --out sim', 'Reads from a made-up panel'],
  ],
  async execute(options, terminal) {
    const { simulate } = await import('../../pipeline/simulate.js');
    terminal.wrote(options.out, await simulate(options));
  },
};
