import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { END_OF_FILE_BLOCK, deflateBlocks } from '../../src/formats/bgzf.js';
import { basesIn } from '../../src/formats/reference/bases.js';
import { readFasta } from '../../src/formats/reference/fasta.js';
import { standInFasta } from '../../src/formats/reference/stand-in.js';
import { createRandom } from '../../src/simulate/random.js';
import { fastaText } from '../support/read-builder.js';
import { describeWithSamtools, newFile, samtools } from '../support/workspace.js';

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

const SUMMED = [...INTERVALS, { start: 0, end: 1_500_000 }];
const md5 = (text) => createHash('md5').update(text).digest('hex');

/** Gives the reason why an index was set aside. */
async function check(path, contigs = CONTIGS, summed = SUMMED) {
  const before = readdirSync(dirname(path));
  const wanted = (name) => (name === 'second' ? { kept: INTERVALS, summed } : undefined);
  const { reference, indexFault } = await readFasta(path, { wanted, isComplete: (found) => found.has('second') });
  const { length, pieces, checksums } = reference.get('second');
  const basesOf = ({ start, end }) => contigs.second.slice(start, end);
  expect(length).toBe(contigs.second.length);
  expect(pieces.map(String)).toEqual(INTERVALS.map(basesOf));
  expect([...checksums.values()]).toEqual(summed.map(basesOf).map(md5));
  expect(readdirSync(dirname(path))).toEqual(before);
  return indexFault;
}

test('bases are the printable characters, in upper case', () => {
  const byte = fc.oneof({ arbitrary: fc.constantFrom(...Buffer.from('ACGTZacgtz')), weight: 5 }, fc.nat(255));
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 200, size: 'max' }), (bytes) => {
      const naive = String.fromCharCode(...bytes)
        .replace(/[^!-~]/g, '')
        .toUpperCase();
      expect(basesIn(Buffer.from(bytes)).toString('latin1')).toBe(naive);
    }),
    { numRuns: 1000 },
  );
});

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
  expect(await check(newFile('ref.fa', content()))).toBeUndefined();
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
    expect(await check(indexed(content))).toBeUndefined();
  });

  test.each([
    ['an earlier contig is longer', { ...CONTIGS, first: bases(1001) }],
    ['the contig is longer', { ...CONTIGS, second: `AC${CONTIGS.second}` }],
    ['the contig is shorter', { ...CONTIGS, second: CONTIGS.second.slice(3) }],
  ])('is read whole where %s than the index says', async (_, contigs) => {
    for (const encode of [String, bgzip]) {
      const path = indexed(encode(TEXT));
      writeFileSync(path, encode(fastaText(contigs)));
      expect(await check(path, contigs)).toMatch(/does not match the file|no valid compressed block/);
    }
  });

  test('is read whole where the index lacks the contig', async () => {
    const path = indexed(fastaText({ first: CONTIGS.first }));
    writeFileSync(path, TEXT);
    expect(await check(path)).toMatch(/lacks a contig/);
  });

  test('is read whole where lines were broken anew between two ends that still fit the index', async () => {
    const path = indexed(TEXT);
    const [from, to] = [600_000, 1_200_000].map((at) => TEXT.indexOf('\n', at) - 1);
    // Every line between them ends a base early.
    const rebroken = TEXT.slice(0, from) + TEXT.slice(from, to).replace(/(.)\n/g, '\n$1') + TEXT.slice(to);
    writeFileSync(path, rebroken);
    expect(await check(path, CONTIGS, [])).toMatch(/does not match the file/);
  });

  test('that stands in for a genome has the known bases, and N elsewhere', () => {
    const contigs = Object.entries({ ...CONTIGS, fourth: 'N'.repeat(200_000) }).map(([name, text]) => ({
      name,
      length: text.length,
    }));
    const known = [
      { contig: 0, start: 990, end: 1000 },
      { contig: 1, start: 10, end: 20 },
      { contig: 1, start: 65_000, end: 200_000 },
    ];
    const masked = contigs.map(({ name, length }, contig) =>
      known
        .filter((span) => span.contig === contig)
        .reduce(
          (text, { start, end }) => text.slice(0, start) + CONTIGS[name].slice(start, end) + text.slice(end),
          'N'.repeat(length),
        ),
    );
    const basesOf = ({ contig, start, end }) => masked[contig].slice(start, end).padEnd(end - start, 'N');
    const path = newFile('ref.fa.gz', '');
    for (const [suffix, content] of Object.entries(standInFasta(contigs, known, basesOf)))
      writeFileSync(path + suffix, content);
    const fetched = (region) =>
      samtools('faidx', path, region)
        .toString()
        .replace(/^>.*|\n/g, '');
    expect(contigs.map(({ name }) => md5(fetched(name)))).toEqual(masked.map(md5));
    expect(fetched('second:130001-131000')).toBe(CONTIGS.second.slice(130_000, 131_000));
  });

  test('is refused where a block fails its checksum', async () => {
    const path = indexed(bgzip(TEXT));
    const bytes = readFileSync(path);
    bytes[bytes.readUInt16LE(16) + 1 - 8] ^= 1;
    writeFileSync(path, bytes);
    await expect(check(path)).rejects.toThrow(/damaged/);
  });
});
