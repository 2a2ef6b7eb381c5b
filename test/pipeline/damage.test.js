import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeHeader, encodeRecord } from '../../src/formats/alignments/encode.js';
import { END_OF_FILE_BLOCK, deflateBlocks } from '../../src/formats/bgzf.js';
import { DataError, extractCounts, run } from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { newPrefix } from '../support/panel.js';
import { REFERENCE, headerFor, inputs, read, samText, times } from '../support/read-builder.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { epiresolve, newFile } from '../support/workspace.js';

const files = inputs(
  times(200, () => read()),
  { blockBytes: 4000 },
);
const whole = readFileSync(files.bam);
const unended = whole.subarray(0, -END_OF_FILE_BLOCK.length);
const halfRecord = Buffer.concat([encodeHeader(headerFor({ chr1: REFERENCE })), encodeRecord(read()).subarray(0, 99)]);

test.each([
  ['an empty file', '', /is empty/],
  ['FASTQ', '@read1\nACGT\n+\nIIII\n', /is FASTQ/],
  ['gzipped FASTQ', gzipSync('@read1\nACGT\n+\nIIII\n'), /is FASTQ/],
  ['FASTA', '>chr1\nACGT\n', /is FASTA/],
  ['SAM with no header', samText([read()]).replace(/^@.*\n/gm, ''), /SAM without a header/],
  ['SAM cut in a read', samText([read()]).slice(0, -20), /line 3 is malformed/],
  ['unaligned reads', '@HD\tVN:1.6\n', /lists no contigs/],
  ['a BAM cut in its header', whole.subarray(0, 40), /cut off at byte/],
  ['a BAM cut between blocks', unended, /cut off at byte .*end-of-file block is missing.*--allow-missing-eof/],
  [
    'a BAM that ends inside a record',
    Buffer.concat([deflateBlocks(halfRecord), END_OF_FILE_BLOCK]),
    /last record runs past its end/,
  ],
])('%s is refused by name, and nothing is written', async (_, content, message) => {
  const out = newPrefix();
  const failure = run({ ...files, bam: newFile('given.bam', content), out, fragments: true });
  await expect(failure).rejects.toThrow(message);
  await expect(failure).rejects.toThrow(/given.bam/);
  expect(readdirSync(dirname(out))).toEqual([]);
});

test('a missing end-of-file block can be accepted, with a warning, but half a block cannot', async () => {
  const options = { ...files, allowMissingEof: true };
  const { reads, warnings } = await extractCounts({ ...options, bam: newFile('a.bam', unended) });
  expect([reads.used, warnings]).toEqual([200, [expect.stringMatching(/no end-of-file block/)]]);
  await expect(extractCounts({ ...options, bam: newFile('a.bam', unended.subarray(0, -5)) })).rejects.toThrow(
    /ends inside a compressed block/,
  );
});

test('SAM whose last line has no end is read, with a warning', async () => {
  const { reads, warnings } = await extractCounts({
    ...files,
    bam: newFile('a.sam', samText([read(), read()]).trimEnd()),
  });
  expect([reads.used, warnings]).toEqual([2, [expect.stringMatching(/a.sam, line 4 has no end/)]]);
});

test('a pipe that ends early is refused', () => {
  const { status, stderr } = epiresolve('run', { ...files, bam: '-', out: newPrefix() }, { input: unended });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Error: standard input is cut off[^\n]*\n$/)]);
});

describeWithSharedData('a damaged copy of real Bismark output', () => {
  test('is refused or gives the undamaged counts, for 1,000 flipped bits and 100 cuts', async () => {
    const original = readFileSync(sharedData('bismark/bismark_pe.bam'));
    const options = {
      bam: newFile('x.bam', original),
      reference: sharedData('bismark/ref.fa'),
      regions: sharedData('bismark/amplicons.bed'),
      threads: 1,
    };
    const expected = await extractCounts(options);
    const random = createRandom(1);
    let refused = 0;
    for (let trial = 0; trial < 1100; trial++) {
      const at = Math.floor(original.length * random());
      const bytes = Buffer.from(trial < 1000 ? original : original.subarray(0, at));
      if (trial < 1000) bytes[at] ^= 1 << Math.floor(8 * random());
      writeFileSync(options.bam, bytes);
      const result = await extractCounts(options).catch((error) => error);
      if (result instanceof DataError && /x.bam.* byte \d/.test(result.message)) refused++;
      else expect(result).toEqual(expected);
    }
    expect(refused).toBeGreaterThan(1090);
  }, 300_000);
});
