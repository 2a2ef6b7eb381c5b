// What a user must know of the estimates.
import { few, type Entries, type InFile, type Regions } from '../entry.js';

export const ESTIMATE_MESSAGES = {
  not_converged: {
    level: 'warning',
    say: ({ regions }: Regions) => `The estimate did not reach the optimum in ${few(regions)}.`,
    remedy: ['See optimality_gap there.'],
    about: 'The fit of `estimated` ran out of its allowance of work, as it can in long and diverse regions.',
  },
  unphased: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `The fragments are too short to show which states share a molecule in ${few(regions)}.`,
    remedy: ['Use the levels in sites.tsv.', 'For patterns of fewer sites, give {--assign overlap --window K}.'],
    about:
      "The fragments are too short to link a region's sites. Many distributions of whole patterns fit them equally well, and agree only in their site levels.",
  },
  shares_unknown: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `The fragments are too short to show a molecule's class in ${few(regions)}, so the shares are NA.`,
    remedy: ['For shorter stretches, give {--assign overlap --window K}.'],
    about:
      'The three shares and levels.tsv need 10 fragments, or half of all, that call three quarters of the sites, and each site in one of those.',
  },
  export_empty: {
    level: 'warning',
    say: () => 'No site has an estimate, so the files of --export have no rows.',
    remedy: ['See status in regions.tsv, and leave this sample out of the tools that read them.'],
    about: 'Only the sites of regions that were estimated are exported. Some readers fail on a file without rows.',
  },
  copies_ignored: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `--model independent counts each fragment as a molecule, though they are copies of far fewer in ${few(regions)}.`,
    remedy: ['Leave that option out.'],
    about:
      'The fragments are PCR copies, but the independent model counts each as a molecule. Intervals are too narrow, and errors may be supported.',
  },
  loss_overstated: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `Far fewer methylated sites are lost than --loss or the methylated control says in ${few(regions)}.`,
    remedy: ['See loss_seen, and leave the option out.'],
    about:
      'The reads show far less loss than was given or the control had. Too high a loss overstates methylation and hides real patterns.',
  },
  few_molecules: {
    level: 'warning',
    say: ({ regions }: Regions) => `The fragments seem to be copies of few molecules in ${few(regions)}.`,
    remedy: ['More sequencing will not help there; more DNA in the PCR will.'],
    about:
      "A region's fragments are copies of under 300 molecules, as the column `molecules` shows. The intervals already allow for it.",
  },
  molecules_unknown: {
    level: 'notice',
    say: ({ regions }: Regions) =>
      `The number of molecules is unknown in ${few(regions)}, so each fragment counts as one.`,
    remedy: ['Give {--molecules} if you know it.'],
    about:
      'Molecules are measured from conversion failures outside CpGs, as is the spread of ε: a count table has none, and reads may have too few. Each fragment then counts as one, so PCR copies would make intervals too narrow, errors supported and alleles seem to differ.',
  },
  diffuse: {
    level: 'notice',
    say: ({ regions }: Regions) => `The molecules are too diverse for a list of patterns in ${few(regions)}.`,
    remedy: ['Use the three shares and levels.tsv.'],
    about:
      'A few patterns and a small background do not describe these regions, so their resolution is `diffuse`. That is usual in tissue, and no fault.',
  },
  background: {
    level: 'notice',
    say: ({ regions }: Regions) => `Sporadic loss or gain of methylation changes many molecules in ${few(regions)}.`,
    remedy: ['Denoised counts them with their pattern; estimated and the shares do not.'],
    about:
      'See the columns `loss` and `gain`. Reads cannot tell whether it is chemistry or biology. A methylated control makes loss a known error.',
  },
  truth_lacking: {
    level: 'warning',
    say: ({ file, regions }: InFile & Regions) => `${file} has no truth for ${few(regions)}.`,
    about: '`evaluate` matches regions by name, and leaves out those that the truth lacks.',
  },
  estimate_lacking: {
    level: 'warning',
    say: ({ file, regions }: InFile & Regions) => `${file} has no estimate for ${few(regions)}.`,
    about: '`evaluate` matches regions by name, and leaves out those that the estimate lacks.',
  },
} satisfies Entries;
