import { expect, test } from 'vitest';
import { readResults, run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { REFERENCE, inputs, read, times } from '../support/read-builder.js';
import { newFile } from '../support/workspace.js';

test.each([
  // The share of methylated calls at the true levels 0.2 and 0.8.
  [{ epsilon: 0.1 }, [0.2 + 0.8 * 0.1, 0.8 + 0.2 * 0.1]],
  [{ eta: 0.1 }, [0.2 * 0.9 + 0.8 * 0.1, 0.8 * 0.9 + 0.2 * 0.1]],
  [{ loss: 0.1 }, [0.2 * 0.9, 0.8 * 0.9]],
])('errors do not shrink the difference between alleles, at %j', async (rates, [inRef, inAlt]) => {
  const position = REFERENCE.indexOf('A', 112);
  const allele = (seen, edits) =>
    times(100, (index) => read({ edits, pattern: index < Math.round(100 * seen) ? '1111' : '0000' }));
  const variants = newFile(
    'variants.vcf',
    `##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\nchr1\t${position + 1}\t.\tA\tT\t.\t.\t.\n`,
  );
  const out = newPrefix();
  const files = inputs([allele(inRef, {}), allele(inAlt, { [position]: 'T' })]);
  await run({ ...files, variants, out, epsilon: 0, eta: 0, ...rates, report: false });
  expect(await (await readResults(out)).alleles()).toMatchObject([
    {
      ref_methylation: expect.closeTo(0.2, 3),
      alt_methylation: expect.closeTo(0.8, 3),
      difference: expect.closeTo(0.6, 3),
    },
  ]);
});
