import { join } from 'node:path';
import * as epiresolve from '../../dist/index.js';
import { LAB_DEPARTURES } from '../../dist/simulate/settings.js';
import { median, runLibrary, scoreAlleles, trueFamilies, trueMolecules } from '../../test/support/libraries.js';
import { against, inFolder, percent, printTable } from './report.js';

const PANEL = { amplicons: 40, fragments: 10_000, sites: 12, patterns: 6, epsilon: 0.005, eta: 0.0007 };
const LABS = [
  { name: '--lab' },
  // Two frequencies of a region cover or miss together, so this one needs more regions.
  { name: '--patterns 2', patterns: 2, amplicons: 120 },
  { name: '--patterns 12', patterns: 12 },
  { name: '--templates 300', templates: 300, amplicons: 200, fragments: 8000 },
  { name: '--sites 20 --loss 0.03 --chimeras 0.08', sites: 20, loss: 0.03, chimeras: 0.08, mostFalse: 0.3 },
];
const IDEALS = [
  { patterns: 6, sites: 9, fragments: 730, epsilon: 0.01, eta: 0.02, amplicons: 200 },
  { patterns: 25, sites: 14, fragments: 2347, epsilon: 0.01, eta: 0.02, amplicons: 60 },
  { patterns: 12, sites: 12, fragments: 10_000, epsilon: 0.01, eta: 0.002, amplicons: 30 },
];

const within = (figure, value, truth, tolerance) =>
  against(figure, `${truth} ± ${percent(tolerance, 0)}`, Math.abs(value / truth - 1) <= tolerance);
const covering = (coverage, least) =>
  against(percent(coverage), `${100 * least}–98%`, coverage >= least && coverage <= 0.98);

async function measureLab({ name, mostFalse = 0.15, ...scenario }, out, seed) {
  const library = { ...PANEL, ...LAB_DEPARTURES, ...scenario, seed };
  const result = await runLibrary(epiresolve, out, library);
  const truths = trueMolecules(result.files.bam, library.fragments);
  const ratios = result.regions.map(({ molecules }, index) => molecules / truths[index]);
  const [ratio, worst] = [median(ratios), Math.max(...ratios.map((each) => Math.max(each, 1 / each)))];
  const [loss, chimeras] = ['loss', 'chimeras'].map(result.medianOf);
  return {
    library: name,
    regions: library.amplicons,
    'false in a region': against(result.falseInRegion.toFixed(3), `≤ ${mostFalse}`, result.falseInRegion <= mostFalse),
    found: against(percent(result.found), '≥ 98%', result.found >= 0.98),
    coverage: covering(result.coverage, 0.9),
    'of methylation': percent(result.levelCoverage),
    'molecules over the truth': against(ratio.toFixed(2), 'within 1.5×', ratio <= 1.5 && ratio >= 1 / 1.5),
    'at worst': against(`${worst.toFixed(2)}×`, '< 3×', worst < 3),
    loss: within(loss.toFixed(4), loss, library.loss, 0.25),
    chimeras: within(chimeras.toFixed(3), chimeras, library.chimeras, 0.35),
    spread: result.medianOf('epsilon_spread').toFixed(2),
  };
}

async function measureIdeal(library, out, seed) {
  const result = await runLibrary(epiresolve, out, { ...library, seed }, {}, 20 / library.fragments);
  return {
    library: `${library.patterns} patterns, ${library.sites} sites, ${library.fragments} pairs, η ${library.eta}`,
    regions: library.amplicons,
    'false among supported': against(percent(result.falseShare, 2), '≤ 1%', result.falseShare <= 0.01),
    found: against(percent(result.found), '≥ 98%', result.found >= 0.98),
    coverage: covering(result.coverage, 0.92),
    'of methylation': percent(result.levelCoverage),
    'molecules over fragments': (result.medianOf('molecules') / result.medianOf('fragments')).toFixed(2),
  };
}

async function measureUmis({ name, ...scenario }, out, seed) {
  const library = { ...PANEL, ...LAB_DEPARTURES, umi: 12, ...scenario, seed };
  const result = await runLibrary(epiresolve, out, library, { umi: 'RX' });
  const families = trueFamilies(result.files.bam, library.fragments);
  const worst = Math.max(
    ...result.regions.map(({ molecules }, index) => Math.abs(molecules / families[index].length - 1)),
  );
  return {
    library: name,
    'molecules, worst error': against(percent(worst), '≤ 3%', worst <= 0.03),
    'false in a region': against(result.falseInRegion.toFixed(3), '≤ 0.15', result.falseInRegion <= 0.15),
    found: against(percent(result.found), '≥ 98%', result.found >= 0.98),
    coverage: covering(result.coverage, 0.9),
  };
}

async function measureAlleles(scenario, out, seed) {
  const library = { ...PANEL, ...LAB_DEPARTURES, ...scenario, snps: scenario.amplicons, seed };
  await runLibrary(epiresolve, out, library, { variants: `${out}.vcf` });
  const { found, falsePositives, coverage } = scoreAlleles(out, library.imprinted);
  return {
    library: `${library.amplicons} variants, ${library.imprinted} imprinted, ${library.templates} templates, ${library.fragments} pairs`,
    'imprinted found': against(percent(found), '100%', found === 1),
    'others with p < 0.05': against(percent(falsePositives), '2–8%', falsePositives >= 0.02 && falsePositives <= 0.08),
    coverage: covering(coverage, 0.9),
  };
}

async function measureAll(title, scenarios, measure, seed) {
  const rows = [];
  await inFolder(async (folder) => {
    for (const [index, scenario] of scenarios.entries())
      rows.push(await measure(scenario, join(folder, 'library'), 100 * seed + index));
  });
  printTable(title, rows);
}

export const measureLabs = (seed) =>
  measureAll('From reads, in laboratory-like libraries. Rates are medians.', LABS, measureLab, seed);
export const measureIdeals = (seed) =>
  measureAll('From reads, in libraries with no departure.', IDEALS, measureIdeal, seed);

export async function measureMolecules(seed) {
  await measureAll(
    'With UMIs of 12 bases.',
    [{ name: '--lab' }, { name: '--templates 300', templates: 300 }],
    measureUmis,
    seed,
  );
  await measureAll(
    'Alleles.',
    [{ amplicons: 400, imprinted: 100, templates: 500, fragments: 2500 }],
    measureAlleles,
    seed,
  );
}
