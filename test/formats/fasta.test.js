import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { END_OF_FILE_BLOCK, deflateBlocks } from '../../src/formats/bgzf.js';
import { readFasta } from '../../src/formats/reference/fasta.js';
import { createRandom } from '../../src/simulate/random.js';
import { fastaText } from '../support/read-builder.js';
import { describeWithSamtools, messageLog, newFile, samtools, textsIn } from '../support/workspace.js';

const random = createRandom(1);
const bases = (length) => Array.from({ length }, () => 'ACGTACGTN'[Math.floor(9 * random())]).join('');
const CONTIGS = { first: bases(1000), second: bases(1_500_000), third: bases(61) };
const TEXT = fastaText(CONTIGS);
const INTERVALS = [
  [0, 7],
  [59, 121],
  [1_000_000, 1_100_000],
  [1_499_990, 1_500_100],
].map(([start, end]) => ({ start, end }));

async function check(path, contigs = CONTIGS) {
  const messages = messageLog();
  const before = readdirSync(dirname(path));
  const wanted = (name) => (name === 'second' ? INTERVALS : undefined);
  const reference = await readFasta(path, {
    wanted,
    isComplete: (found) => found.has('second'),
    checksums: false,
    messages,
  });
  const { length, pieces } = reference.get('second');
  expect(length).toBe(contigs.second.length);
  expect(pieces.map(String)).toEqual(INTERVALS.map(({ start, end }) => contigs.second.slice(start, end)));
  expect(readdirSync(dirname(path))).toEqual(before);
  return textsIn(messages).warnings;
}

const bgzip = (text) => Buffer.concat([deflateBlocks(Buffer.from(text)), END_OF_FILE_BLOCK]);

test.each(
  Object.entries({
    plain: () => TEXT,
    'lower case, CRLF and descriptions': () => TEXT.toLowerCase().replace(/>\w+/g, '$& a > b').replaceAll('\n', '\r\n'),
    'one line a contig, blank lines and no last line end': () =>
      `\n${TEXT.replace(/([A-Z])\n(?=[A-Z])/g, '$1')
        .replaceAll('\n>', '\n\n>')
        .trimEnd()}`,
    gzip: () => gzipSync(TEXT),
    bgzip: () => bgzip(TEXT),
  }),
)('a FASTA with no index is read: %s', async (_, content) => {
  expect(await check(newFile('ref.fa', content()))).toEqual([]);
});

test('what is not a whole FASTA is refused', async () => {
  await expect(check(newFile('ref.fa', 'chr1\t1\t2\n'))).rejects.toThrow(/ref.fa is not FASTA/);
  await expect(check(newFile('ref.fa', TEXT + TEXT))).rejects.toThrow(/two sequences named "second"/);
  await expect(check(newFile('ref.fa.gz', gzipSync(TEXT).subarray(0, 100_000)))).rejects.toThrow(
    /ref.fa.gz: .*cut off/,
  );
});

describeWithSamtools('an indexed FASTA', () => {
  const indexed = (content) => {
    const path = newFile('ref.fa', content);
    samtools('faidx', path);
    return path;
  };

  test.each([
    ['plain', TEXT],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['bgzip', bgzip(TEXT)],
  ])('is read through its index: %s', async (_, content) => {
    expect(await check(indexed(content))).toEqual([]);
  });

  test.each([
    ['an earlier contig is longer', { ...CONTIGS, first: bases(1001) }],
    ['the contig is longer', { ...CONTIGS, second: `AC${CONTIGS.second}` }],
    ['the contig is shorter', { ...CONTIGS, second: CONTIGS.second.slice(3) }],
  ])('is read whole, with a warning, where %s than the index says', async (_, contigs) => {
    for (const encode of [String, bgzip]) {
      const path = indexed(encode(TEXT));
      writeFileSync(path, encode(fastaText(contigs)));
      expect(await check(path, contigs)).toEqual([expect.stringMatching(/ref.fa.fai was not used/)]);
    }
  });

  test('is read whole where the index lacks the contig', async () => {
    const path = indexed(fastaText({ first: CONTIGS.first }));
    writeFileSync(path, TEXT);
    expect(await check(path)).toEqual([expect.stringMatching(/lacks a contig/)]);
  });

  test('is refused where a block fails its checksum', async () => {
    const path = indexed(bgzip(TEXT));
    const bytes = readFileSync(path);
    bytes[bytes.readUInt16LE(16) + 1 - 8] ^= 1;
    writeFileSync(path, bytes);
    await expect(check(path)).rejects.toThrow(/damaged/);
  });
});
