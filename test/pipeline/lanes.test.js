// The files of one library give what one file with all their reads gives.
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { extractCounts, run, study } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { REFERENCE, countsOf, inputs, pair, read, samText, times } from '../support/read-builder.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { describeWithSamtools, epiresolve, newFile, newFolder, samtools, tablesOf } from '../support/workspace.js';

const PLAIN = { minSiteCoverage: 0, primerLength: 0 };
const withUmi = (umi, pattern) => read({ pattern, tags: ['XG:Z:CT', `RX:Z:${umi}`] });

function lanesOf(...lanes) {
  const all = lanes.map((reads) => inputs(reads));
  return { ...all[0], ...PLAIN, bam: all.map(({ bam }) => bam) };
}

test('a UMI family spans the lanes', async () => {
  const first = [withUmi('AAAACCCC', '1111'), withUmi('AAAACCCC', '1111'), withUmi('GGGGTTTT', '0000')];
  const second = [withUmi('AAAACCCC', '1011'), withUmi('CACACACA', '0000')];
  const { regions } = await extractCounts({ ...lanesOf(first, second), umi: 'RX' });
  expect(countsOf(regions[0])).toEqual({ 1111: 1, '0000': 2 });
});

test('reads of one name in two lanes are no mates', async () => {
  const [left] = pair({ name: '1', pattern: '1111' });
  const [, right] = pair({ name: '1', pattern: '0000' });
  const { regions } = await extractCounts(lanesOf([left], [right]));
  expect(countsOf(regions[0])).toEqual({ '111-': 1, '--00': 1 });
});

test('a fault names its own lane', async () => {
  const options = lanesOf([read()]);
  const broken = newFile('second.sam', `${samText([read()])}r\tnone\n`);
  await expect(extractCounts({ ...options, bam: [...options.bam, broken] })).rejects.toThrow(/^\S*second.sam, line 4/);
});

test('lanes that cannot be joined are refused', async () => {
  const options = lanesOf([read()], [read()]);
  const link = join(newFolder(), 'link.bam');
  symlinkSync(options.bam[0], link);
  const other = inputs([read()], { contigs: { chr2: REFERENCE, chr1: REFERENCE } }).bam;
  for (const [changes, message] of [
    [{ bam: [options.bam[0], link] }, /link.bam is given twice/],
    [{ bam: [options.bam[0], other] }, /list different contigs/],
    [{ bam: [] }, /--bam/],
    [{ umi: 'MI' }, /MI numbers the molecules of one file/],
    [{ index: 'reads.bai' }, /Leave out --index/],
  ])
    await expect(extractCounts({ ...options, ...changes })).rejects.toThrow(message);
});

describeWithSamtools('a library with PCR copies, dealt into a BAM, a SAM and a CRAM', () => {
  test('gives the tables of the whole, on any number of threads', async () => {
    const { files } = await simulatedPanel({ lab: true, templates: 150, fragments: 600 });
    const lines = samtools('view', '-h', '--no-PG', files.bam).toString().split(/^/m);
    const laneOf = (line) => [...line.split('\t')[0]].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 3;
    const [first, sam, last] = [0, 1, 2].map((lane) =>
      newFile('lane.sam', lines.filter((line) => line.startsWith('@') || laneOf(line) === lane).join('')),
    );
    samtools('sort', '--write-index', '-o', `${first}.bam`, first);
    samtools('sort', '-O', 'cram', '--reference', files.reference, '-o', `${last}.cram`, last);
    const [whole, bam] = [newPrefix(), [`${first}.bam`, sam, `${last}.cram`]];
    const { record } = await run({ ...files, out: whole, report: false });
    for (const threads of [1, 2]) {
      const out = newPrefix();
      const lanes = await run({ ...files, bam, out, threads, report: false });
      expect(tablesOf(out)).toEqual(tablesOf(whole));
      expect([lanes.record.reads, lanes.record.inputs.bam]).toEqual([record.reads, bam]);
    }
  });
});

test('--bam may be repeated, and one file stays a string in run.json', () => {
  const { bam, reference, regions } = lanesOf(
    times(30, () => read()),
    times(20, () => read()),
  );
  const recordOf = (paths) => {
    const out = newPrefix();
    epiresolve(['extract', ...paths.map((path) => `--bam=${path}`)], { reference, regions, out, primerLength: 0 });
    return JSON.parse(readFileSync(`${out}.run.json`, 'utf8'));
  };
  expect(recordOf(bam)).toMatchObject({ inputs: { bam }, reads: { used: 50 } });
  expect(recordOf([bam[0]])).toMatchObject({ inputs: { bam: bam[0] }, reads: { used: 30 } });
});

test('in a sheet, a new lane runs its sample again, and a file given twice is refused', async () => {
  const { bam, reference, regions } = lanesOf(times(30, () => read({ pattern: '1100' })));
  const folder = newFolder();
  for (const name of ['a1', 'a2', 'b1']) copyFileSync(bam[0], join(folder, `${name}.bam`));
  const options = { ...PLAIN, input: join(folder, 'sheet.csv'), reference, regions, out: newPrefix(), report: false };
  const studyOf = (...rows) => {
    writeFileSync(options.input, ['sample,bam,lane,age', 'a,a1.bam,1,', 'b,b1.bam,1,50', ...rows].join('\n'));
    return study(options);
  };
  await studyOf();
  const { unchanged, record } = await studyOf('a,a2.bam,2,40');
  expect([unchanged, record.samples.map(({ reads }) => reads.used)]).toEqual([['b'], [60, 30]]);
  expect(readFileSync(`${options.out}.samples.tsv`, 'utf8')).toMatch(/^a\t.*\t(NA)?\t40$/m);
  await expect(studyOf('a,./a1.bam,2,40')).rejects.toThrow(/line 4: "a" has this file in line 2 too. Remove one row/);
});

describeWithSharedData('three against three, in four lanes each', () => {
  const studyOf = (sheet) => {
    const [input, reference, regions] = [sheet, 'ref.fa', 'r.bed'].map((name) => sharedData('cases/sheet_lanes', name));
    return study({ input, reference, regions, out: newPrefix(), report: false });
  };
  const codesOf = ({ messages }) => messages.map(({ code }) => code);

  test('are six samples', async () => {
    const { differences, record } = await studyOf('sheet.csv');
    expect(differences).toMatchObject([
      { group_samples: 3, methylation_difference: expect.closeTo(0.14), methylation_p: expect.closeTo(0.15) },
    ]);
    expect(codesOf(record)).not.toContain('read_groups_shared');
  });

  test('draw a warning if they are named apart', async () => {
    expect(codesOf((await studyOf('renamed.csv')).record)).toContain('read_groups_shared');
  });
});
