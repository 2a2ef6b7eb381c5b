// Common slips, each of which must be told by its cause.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { extractCounts, run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { inputs, read, samText, times } from '../support/read-builder.js';
import { epiresolve, newFile, readTsv } from '../support/workspace.js';

const reads = times(12, () => read());
const files = inputs(reads);
const sam = newFile('a.sam', samText(reads));
const intervals = newFile('a.interval_list', '@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:400\nchr1\t101\t200\t+\tamp\n');
const vcf = newFile('a.vcf.gz', gzipSync('##fileformat=VCFv4.2\nchr1\t111\t.\tC\tT\n'));

test.each([
  [{ bam: files.regions }, /it is a table of regions. Give it as --regions/],
  [{ bam: intervals }, /it is an interval list. Give it as --regions/],
  [{ bam: files.reference }, /it is FASTA. Give it as --reference/],
  [{ reference: files.bam }, /it is BAM. Give it as --bam/],
  [{ reference: sam }, /it is SAM. Give it as --bam/],
  [{ reference: files.regions }, /it is a table of regions. Give it as --regions/],
  [{ reference: newFile('ref.fa.fai', 'chr1\t400\t6\t60\t61\n') }, /it is the index of a FASTA/],
  [{ regions: files.bam }, /it is BAM. Give it as --bam/],
  [{ regions: sam }, /it is SAM. Give it as --bam/],
  [{ regions: newFile('ref.fa.gz', gzipSync(readFileSync(files.reference))) }, /it is FASTA. Give it as --reference/],
  [{ regions: vcf }, /it is VCF. Make a BED of it/],
  [{ bam: newFile('a.cram', `CRAM\x04\0${'\0'.repeat(40)}`) }, /a.cram is CRAM 4.0, and only .* Convert it/],
  [{ bam: 'reads/*.bam' }, /A glob works only where the shell expands it/],
])('a file in the wrong place is named for what it is (%#)', async (changes, message) => {
  await expect(extractCounts({ ...files, ...changes })).rejects.toThrow(message);
});

test('a shell glob after --bam is named as one', () => {
  const { bam, ...rest } = files;
  expect(epiresolve(['run', '--bam', bam, sam], { ...rest, out: newPrefix() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--bam takes one file, but got several, as from a shell glob.*epiresolve merge/),
  });
});

test('a sample or region named NA keeps its name, with a warning', async () => {
  const out = newPrefix();
  const { record } = await run({ ...inputs(reads, { bed: 'chr1 100 200 NA' }), sample: 'NA', out });
  expect(readTsv(`${out}.regions.tsv`)).toMatchObject([{ sample: 'NA', region: 'NA' }]);
  for (const kind of ['sample', 'region'])
    expect(record.warnings).toContainEqual(expect.stringContaining(`${kind} name "NA" as a missing value`));
});

test.each([
  [Buffer.from('sample,bam\nä,a.bam\n', 'latin1'), ['ä'], /^Warning: .*read as Windows-1252.*line 2/],
  ['sample,bam\n#1,a.bam\n2,b.bam\n', ['2'], /^Warning: .*line 2 starts with #.*"a.bam" is left out/],
  ['bam,sample\n"#a b.bam",1\nb.bam,#2\n', ['#2'], /^Warning: .*line 2 starts with #/],
  ['sample,bam\nNA,a.bam\n', ['NA'], /^Warning: .*"NA" as a missing value/],
  ['# made in May\n#sample,bam\n# first, the tumours\n1,a.bam\n', ['1'], /^$/],
])('a sample sheet says what it guessed or left out (%#)', (content, names, message) => {
  const { stdout, stderr } = epiresolve('samples', { input: newFile('sheet.csv', content), asWritten: true });
  expect([JSON.parse(stdout).map(({ sample }) => sample), stderr]).toEqual([names, expect.stringMatching(message)]);
});
