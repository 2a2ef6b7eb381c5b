import { basename } from 'node:path';
import { UsageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { bamBytes } from '../formats/alignments/bam-writer.js';
import { readText } from '../formats/text/decode.js';
import { parseTruthTable } from '../formats/text/truth-table.js';
import { checkChoice, checkRate, checkWhole, demand, withDefaults } from '../options/checks.js';
import { checkOptions, emitWarnings, type OptionTypes } from '../options/option-types.js';
import { ResultSet } from '../output/result-set.js';
import { COUNTS, TRUTH } from '../output/tables.js';
import { CONTIG_NAME, PRIMER_BASES, layOutAmplicons, type Amplicon, type TrueRegion } from '../simulate/amplicons.js';
import { simulateCounts, simulateLibraryCounts } from '../simulate/counts.js';
import { createRandom } from '../simulate/random.js';
import { simulateReads } from '../simulate/reads.js';
import {
  LAB_DEPARTURES,
  NO_DEPARTURES,
  SIMULATE_DEFAULTS,
  type Departures,
  type SimulateSettings,
} from '../simulate/settings.js';
import { individualTruth, individualsOf, mixedTruth, withAlleles } from '../simulate/study.js';
import { relatedPatterns, tissuePatterns } from '../simulate/truth.js';
import { sampleName, type OutputOptions } from './options.js';

export interface SimulateOptions extends Partial<SimulateSettings>, OutputOptions {
  /** A table with the columns pattern and frequency, and optionally region. */
  truth?: string;
  /** Turns on the departures that are not given, at values typical of a laboratory. */
  lab?: boolean;
}

const TYPES: OptionTypes<SimulateOptions> = {
  out: 'a string',
  truth: 'a string',
  format: 'a string',
  fragments: 'a number',
  epsilon: 'a number',
  eta: 'a number or an array of numbers',
  seed: 'a number',
  amplicons: 'a number',
  sites: 'a number',
  patterns: 'a number',
  tissue: 'a number',
  departing: 'a number',
  lab: 'true or false',
  umi: 'a number',
  samples: 'a number',
  changed: 'a number',
  mixes: 'an array of numbers',
  snps: 'a number',
  imprinted: 'a number',
  templates: 'a number',
  epsilonSpread: 'a number',
  moleculeSpread: 'a number',
  unconverted: 'a number',
  loss: 'a number',
  polymerase: 'a number',
  chimeras: 'a number',
};

type Regions = TrueRegion[];

/** The truth of a tissue lists every pattern. */
const MOST_TISSUE_SITES = 16;

async function trueRegions(
  path: string | undefined,
  settings: SimulateSettings,
  random: () => number,
): Promise<Regions> {
  if (path !== undefined) {
    return parseTruthTable(await readText(path), path).map(({ region, patterns }) => ({
      name: region ?? 'region',
      truth: patterns,
    }));
  }
  return Array.from({ length: settings.amplicons }, (_, index) => ({
    name: `amplicon${index + 1}`,
    truth: relatedPatterns(random, settings.sites, settings.patterns),
  }));
}

async function writeReads(
  results: ResultSet,
  regions: Regions,
  settings: SimulateSettings,
  random: () => number,
): Promise<void> {
  const [eta, ...others] = [settings.eta].flat();
  if (others.length > 0) throw new UsageError('--format bam takes one --eta, which holds for every base.');
  demand(eta <= 0.25, 'eta', 'at most 0.25 for reads, whose bases have three ways to be wrong', eta);
  const { reference, amplicons } = layOutAmplicons(regions, random);
  await results.write('fa', [`>${CONTIG_NAME}\n`, reference.replace(/.{1,60}/g, '$&\n')]);
  const bed = amplicons.map(({ name, start, end, bottomStrand }) =>
    [CONTIG_NAME, start, end, name, 0, bottomStrand ? '-' : '+', start + PRIMER_BASES, end - PRIMER_BASES].join('\t'),
  );
  await results.write('bed', [`${bed.join('\n')}\n`]);
  const variants = amplicons.flatMap(({ start, variant }) =>
    variant ? `${CONTIG_NAME}\t${start + variant.offset + 1}\t.\tA\tT\t.\t.\t.\n` : [],
  );
  if (variants.length > 0)
    await results.write('vcf', ['##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n', ...variants]);
  const header = {
    text: `@HD\tVN:1.6\tSO:unsorted\n@SQ\tSN:${CONTIG_NAME}\tLN:${reference.length}\n`,
    contigs: [{ name: CONTIG_NAME, length: reference.length }],
  };
  const write = (suffix: string, own: readonly Amplicon[]): Promise<void> =>
    results.write(suffix, bamBytes(header, simulateReads(reference, own, { ...settings, eta }, random)));
  if (settings.samples + settings.mixes.length === 1) return write('bam', amplicons);
  const individuals = individualsOf(settings.samples, settings.mixes);
  const sheet = [`sample,bam,${Object.keys(individuals[0].cells).join()}\n`];
  for (const { sample, cells, share } of individuals) {
    const individual = amplicons.map(({ truth, variant, ...amplicon }, index) => {
      const fromLast = amplicons.length - settings.tissue - index;
      const own = (shared: typeof truth): typeof truth =>
        share === undefined
          ? individualTruth(shared, cells.group === 'case' && fromLast > 0 && fromLast <= settings.changed, random)
          : mixedTruth(shared, share);
      return { ...amplicon, truth: own(truth), variant: variant && { ...variant, truth: own(variant.truth) } };
    });
    await write(`${sample}.bam`, individual);
    sheet.push(
      `${sample},"${basename(results.prefix).replaceAll('"', '""')}.${sample}.bam",${Object.values(cells).join()}\n`,
    );
  }
  await results.write('csv', sheet);
}

/** Makes data with a known truth, as `epiresolve simulate`, and gives the paths written. */
export async function simulate(given: SimulateOptions): Promise<string[]> {
  const { options, warnings } = checkOptions('simulate', given, TYPES, ['out']);
  emitWarnings(warnings);
  const settings = withDefaults({ ...SIMULATE_DEFAULTS, ...(options.lab && LAB_DEPARTURES) }, options);
  const etas = [settings.eta].flat();
  checkChoice('format', settings.format, ['counts', 'bam']);
  checkRate('epsilon', settings.epsilon);
  for (const eta of etas) checkRate('eta', eta);
  checkWhole('templates', settings.templates, 0, 10_000_000);
  for (const flag of ['unconverted', 'loss', 'polymerase', 'chimeras', 'departing'] as const)
    checkRate(flag, settings[flag]);
  for (const [flag, spread] of Object.entries({
    'epsilon-spread': settings.epsilonSpread,
    'molecule-spread': settings.moleculeSpread,
  })) {
    demand(spread >= 0 && spread < Infinity, flag, 'a number of 0 or more', spread);
  }
  checkWhole('samples', settings.samples, 1, 10_000);
  for (const share of settings.mixes) demand(share >= 0 && share <= 1, 'mixes', 'shares from 0 to 1', share);
  checkWhole('changed', settings.changed, 0);
  checkWhole('umi', settings.umi, 0, 100);
  checkWhole('snps', settings.snps, 0);
  checkWhole('imprinted', settings.imprinted, 0, settings.snps);
  if (settings.format !== 'bam' && settings.umi + settings.snps + settings.samples + settings.mixes.length > 1)
    throw new UsageError('--umi, --snps, --samples and --mixes need --format bam.');
  checkWhole('seed', settings.seed, 0);
  checkWhole('fragments', settings.fragments, 1);
  checkWhole('amplicons', settings.amplicons, settings.tissue > 0 ? 0 : 1, 100_000);
  checkWhole('tissue', settings.tissue, 0, 1000);
  checkWhole('sites', settings.sites, 1, settings.tissue > 0 ? MOST_TISSUE_SITES : LIMITS.patternSites);
  checkWhole('patterns', settings.patterns, 1, 100_000);

  return ResultSet.using(options.out, [options.truth], async (results) => {
    const random = createRandom(settings.seed);
    const sparse = await trueRegions(options.truth, settings, random);
    const tissue = Array.from({ length: settings.tissue }, (_, index) => ({
      name: `tissue${index + 1}`,
      truth: tissuePatterns(random, settings.sites, settings.departing),
    }));
    const regions = withAlleles([...sparse, ...tissue], settings);
    const truthRows = regions.flatMap(({ name, truth, altTruth = truth }) =>
      truth.map(({ pattern, frequency }, at) => ({
        region: name,
        pattern,
        frequency: (frequency + altTruth[at].frequency) / 2,
      })),
    );
    await results.write(TRUTH.suffix, [TRUTH.header, TRUTH.formatAll(truthRows)]);
    if (settings.format === 'bam') {
      await writeReads(results, regions, settings, random);
    } else {
      const sample = sampleName(undefined, options.out);
      const { fragments, epsilon, eta } = settings;
      const departs = Object.keys(NO_DEPARTURES).some((name) => settings[name as keyof Departures] > 0);
      const lines = regions.map(({ name, truth }) => {
        const seed = Math.floor(2 ** 32 * random());
        const counts = departs
          ? simulateLibraryCounts(truth, { ...settings, seed })
          : simulateCounts(truth, { fragments, epsilon, eta, seed });
        return COUNTS.formatAll(counts.map((row) => ({ sample, region: name, ...row })));
      });
      await results.write(COUNTS.suffix, [COUNTS.header, ...lines]);
    }
    return results.paths;
  });
}
