import { join } from 'node:path';
import { expect, test } from 'vitest';
import { estimate, merge, readResults, run, simulate } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { ROOT, newFile, readTsv } from '../support/workspace.js';

const quietly = { threads: 1, report: false };
const SHARES = ['unmethylated_share', 'mixed_share', 'methylated_share'];

test('--classes moves the limits, and a cohort gets the matrix of methylated shares', async () => {
  const [from, out] = [[], newPrefix()];
  for (const [sample, text] of Object.entries({
    a: 'm0000\t60\nm0011\t10\nm1111\t30\n',
    b: 'm0011\t20\nm0000\t80\n',
  })) {
    from.push(newPrefix());
    const options = { sample, epsilon: 0, eta: 0, classes: [0.1, 0.5], out: from.at(-1), ...quietly };
    await estimate({ counts: newFile('counts.tsv', text), ...options });
  }
  await merge({ from, out, ...quietly });
  expect(readTsv(`${out}.methylated_share.tsv`)).toMatchObject([{ a: 0.4, b: 0.2 }]);
  expect(readTsv(`${out}.levels.tsv`).map(({ at_least }) => at_least)).toEqual([
    1, 0.4, 0.4, 0.3, 0.3, 1, 0.2, 0.2, 0, 0,
  ]);
});

test('simulated tissue is diffuse, and its intervals hold the truth', async () => {
  const [input, out] = [newPrefix(), newPrefix()];
  await simulate({ format: 'bam', amplicons: 1, tissue: 1, departing: 0.12, fragments: 2000, out: input });
  const files = { bam: `${input}.bam`, reference: `${input}.fa`, regions: `${input}.bed` };
  const [, region] = (await run({ ...files, out, ...quietly })).regions;
  const truth = readTsv(`${input}.truth.tsv`)
    .filter(
      ({ region: name, pattern }) =>
        name === region.region && pattern.replace(/[m0]/g, '').length >= 0.75 * region.sites,
    )
    .reduce((sum, { frequency }) => sum + frequency, 0);
  expect(region.resolution).toBe('diffuse');
  expect([region.methylated_share_low < truth, truth < region.methylated_share_high]).toEqual([true, true]);
});

test.each(['format-1/whole', 'study/study.samples/control1'])(
  'the released %s gets the profile that its counts give',
  async (name) => {
    const [from, again, merged] = [join(ROOT, 'test/fixtures', name), newPrefix(), newPrefix()];
    await estimate({ from, out: again, ...quietly });
    await merge({ from: [from], out: merged, ...quietly });
    const sharesIn = (rows) => rows.map((row) => SHARES.map((share) => Number(row[share])));
    const wanted = sharesIn(readTsv(`${again}.regions.tsv`));
    expect(wanted[0].reduce((sum, share) => sum + share)).toBeCloseTo(1, 5);
    expect(sharesIn(readTsv(`${merged}.regions.tsv`))).toEqual(wanted);
    expect(readTsv(`${merged}.levels.tsv`)).toEqual(readTsv(`${again}.levels.tsv`));
    const results = await readResults(from);
    expect(await results.levels()).toHaveLength(readTsv(`${again}.levels.tsv`).length);
    expect(sharesIn(await results.regions())).toEqual(
      wanted.map((row) => row.map((share) => (share ? expect.closeTo(share, 5) : share))),
    );
  },
);

describeWithSharedData('real tissue', () => {
  test('neighbouring sites that change together do not pass for chimeras', async () => {
    const counts = sharedData('tissue/cells.tsv');
    const { regions } = await estimate({ counts, epsilon: 0.005, eta: 0.001, out: newPrefix(), ...quietly });
    const row = regions.find(({ sample, region }) => sample === 'MB231' && region === 'DAPK1_p2_155');
    expect(row).toMatchObject({ resolution: 'diffuse', supported_patterns: 0, chimeras: NaN });
  });
});
