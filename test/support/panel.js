import { join } from 'node:path';
import { simulate } from '../../src/index.js';
import { newFolder } from './workspace.js';

/** A simulated panel with a known truth. `files` are the options that name it. */
export async function simulatedPanel(options = {}) {
  const out = join(newFolder(), 'panel');
  await simulate({ out, format: 'bam', amplicons: 3, fragments: 200, ...options });
  return {
    truth: `${out}.truth.tsv`,
    files: { bam: `${out}.bam`, reference: `${out}.fa`, regions: `${out}.bed`, sample: 's' },
  };
}

export const newPrefix = (name = 'out') => join(newFolder(), name);
