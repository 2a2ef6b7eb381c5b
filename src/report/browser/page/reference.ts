import type { ResultsIndex } from '../../content.js';
import { element } from './elements.js';

const TERMS = {
  Fragment: 'A read, or both mates of a pair. It is complete if it calls every CpG site of the pattern.',
  Observed: 'The share of complete fragments that show a pattern, errors included.',
  Estimated:
    'The frequency that explains the fragments best, given incomplete conversion (ε) and sequencing error (η). Use it ' +
    'where a region has many different patterns.',
  Spurious: 'Observed, yet estimated at exactly 0: errors of other patterns explain all of it.',
  Supported: 'Seen too often to be errors of the other supported patterns. This is stricter than an estimate above 0.',
  Denoised:
    'The frequency refitted on the supported patterns alone. Use it where they hold nearly all of the estimate.',
  Coordinates: 'As in a BED file: counted from 0, with the end excluded.',
};

function folded(title: string, entries: [string, unknown][]): HTMLElement {
  const items = entries.flatMap(([term, value]) => [
    element('dt', {}, term),
    element('dd', {}, [value].flat().map(String).join(', ') || 'none'),
  ]);
  return element('details', {}, element('summary', {}, title), element('dl', {}, ...items));
}

/** What the words mean, and how the results were made. */
export function referenceSection({ program_version, inputs, options }: ResultsIndex): HTMLElement {
  const settings = Object.entries({ version: program_version, ...inputs, ...options });
  return element(
    'footer',
    {},
    folded('What the terms mean', Object.entries(TERMS)),
    folded('Inputs and options', settings),
  );
}
