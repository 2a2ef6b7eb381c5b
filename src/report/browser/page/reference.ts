import type { ResultsIndex } from '../../content.js';
import { element, folded } from './elements.js';

const TERMS = {
  Fragment: 'A read, or both mates of a pair. It is complete if it calls every CpG site of the pattern.',
  Conversion:
    'The share of non-CpG cytosines that were read as T, in unconverted fragments too. ε is the share that were not, in the fragments that were kept.',
  Molecules:
    'The effective number of independent templates behind the fragments. It sets the precision: more PCR copies add little.',
  'Unmethylated, mixed and methylated':
    'The shares of molecules with at most a quarter of their sites methylated, with more, and with at least three quarters, unless --classes moved the limits.',
  Resolution:
    'What is known of whole patterns. For patterns, a few, with denoised frequencies. For diffuse, too many to list. For sites, none: the fragments do not link the sites.',
  'Loss and gain':
    'The share of methylated sites that read as unmethylated here and there, and the reverse beyond ε and η. When learned from the reads they may be chemistry or biology, so only denoised frequencies allow for them.',
  Chimeras: 'The share of PCR products that switched from one template to another.',
  Observed: 'The share of complete fragments that show a pattern, errors included.',
  Estimated:
    'The frequency that explains the fragments best, given incomplete conversion (ε) and sequencing error (η).',
  Spurious: 'Observed, yet estimated at exactly 0: errors of other patterns explain all of it.',
  Supported: 'Seen too often to be errors of the other supported patterns. This is stricter than an estimate above 0.',
  Expected: 'The count that a pattern would have from the other supported patterns and the errors alone.',
  Denoised:
    'The share of molecules that have a supported pattern, or differ from it only by loss, gain or a switch of template.',
  Entropy:
    'How evenly the 16 states of four neighbouring CpGs occur, averaged along the region: 0 if all molecules are alike, 1 if all states are equally common.',
  Epipolymorphism: 'The chance that two molecules differ within four neighbouring CpGs, averaged along the region.',
  PDR: 'Proportion of discordant reads: the share of fragments that have both methylated and unmethylated CpGs.',
  MHL: 'Methylation haplotype load: the share of stretches of CpGs that are methylated throughout, with more weight on longer ones.',
  'Composition distance':
    'The share of molecules that would have to change pattern to make two groups alike. It sees changes that leave the mean methylation as it was. Chance alone makes it above 0, so read it with its q.',
  Verdict:
    'A region differs if no plausible difference in conversion explains it. If one does, it is conversion or biology.',
  q: 'The false discovery rate: of the regions with this q or less, at most this share is expected not to differ.',
  Coordinates: 'As in a BED file: counted from 0, with the end excluded.',
};

function definitions(title: string, entries: [string, unknown][]): HTMLElement {
  const items = entries.flatMap(([term, value]) => [
    element('dt', {}, term),
    element('dd', {}, [value].flat().map(String).join(', ') || 'none'),
  ]);
  return folded(title, element('dl', {}, ...items));
}

/** What the words mean, and how the results were made. */
export function referenceSection({ program_version, inputs, options }: ResultsIndex): HTMLElement {
  const settings = Object.entries({ version: program_version, ...inputs, ...options });
  return element(
    'footer',
    {},
    definitions('What the terms mean', Object.entries(TERMS)),
    definitions('Inputs and options', settings),
  );
}
