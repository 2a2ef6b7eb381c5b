import type { SimulateOptions } from '../../pipeline/simulate.js';
import { SIMULATE_DEFAULTS as DEFAULTS, LAB_DEPARTURES, type Departures } from '../../simulate/settings.js';
import { parseNumbers } from '../command.js';
import type { Command, Flag } from '../command.js';
import { OUT, numeric } from '../flags.js';

const departure = (describe: string, name: keyof Departures, value = 'X'): Flag => ({
  ...numeric(describe, undefined, value),
  shownDefault: `0, or ${LAB_DEPARTURES[name]} with --lab`,
});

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
      tissue: numeric(
        'Further regions that mix three cell types, with every pattern possible; up to 16 sites',
        DEFAULTS.tissue,
      ),
      departing: numeric("Share of their sites that depart from a molecule's cell type", DEFAULTS.departing, 'X'),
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
    Study: {
      samples: numeric(
        'Individuals, half of them cases. Several get a BAM each, and the sheet PREFIX.csv',
        DEFAULTS.samples,
      ),
      changed: numeric(
        'The last so many amplicons are more methylated in cases than PREFIX.truth.tsv says',
        DEFAULTS.changed,
      ),
      mixes: {
        describe:
          "Samples with these shares of the truth's mostly methylated patterns. --samples then counts negatives, and a positive and three standards are added",
        value: 'X[,X...]',
        parse: (text, flag) => [parseNumbers(text, flag)].flat(),
      },
    },
    Library: {
      lab: { describe: 'Turn on the departures below that are not given, at values typical of a laboratory' },
      templates: departure(
        'Molecules that enter the PCR of each amplicon; 0 gives each fragment its own',
        'templates',
        'N',
      ),
      'epsilon-spread': departure('Coefficient of variation of ε between positions', 'epsilonSpread'),
      'molecule-spread': departure('Coefficient of variation of ε between molecules', 'moleculeSpread'),
      unconverted: departure('Share of molecules that escape conversion over 30 bases or more', 'unconverted'),
      loss: departure('Share of methylated cytosines that are converted', 'loss'),
      polymerase: departure('Transitions for each base and copy, over 30 cycles', 'polymerase'),
      chimeras: departure('Share of products that switch template', 'chimeras'),
      umi: numeric('Bases of UMI, at the end of each name and in RX', DEFAULTS.umi),
      snps: numeric('Amplicons with a heterozygous variant, which PREFIX.vcf lists', DEFAULTS.snps),
      imprinted: numeric('Those of them whose alleles differ in methylation', DEFAULTS.imprinted),
    },
  },
  examples: [
    ['simulate --truth truth.tsv --epsilon 0.005 --eta 0.006 --out sim', 'A count table'],
    ['simulate --format bam --amplicons 4 --out sim', 'Reads from a made-up panel'],
    ['simulate --format bam --lab --templates 300 --out sim', 'A library with few templates, loss and chimeras'],
  ],
  async execute(options, terminal) {
    const { simulate } = await import('../../pipeline/simulate.js');
    terminal.wrote(options.out, await simulate(options));
  },
};
