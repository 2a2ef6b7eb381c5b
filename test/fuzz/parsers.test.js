// Seeded mutations of valid input. FUZZ_CASES sets how many there are in all; `npm run fuzz` runs the long set.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeHeader, encodeRecord } from '../../src/formats/alignments/encode.js';
import { END_OF_FILE_BLOCK, deflateBlocks } from '../../src/formats/bgzf.js';
import { parseBed } from '../../src/formats/text/bed.js';
import { parseCountTable } from '../../src/formats/text/count-table.js';
import { decodeText } from '../../src/formats/text/decode.js';
import { DataError, extractCounts } from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { randomCase } from '../support/random-reads.js';
import { headerFor, inputs, read, samText } from '../support/read-builder.js';
import { messageLog } from '../support/workspace.js';

const CASES = Number(process.env.FUZZ_CASES ?? 4000);
const MOST_GROWTH = 500 * 2 ** 20;
const TOKENS = [
  '\t',
  '\n',
  '\r',
  '"',
  ',',
  ';',
  ' ',
  '-',
  '*',
  '=',
  'm',
  '0',
  '#',
  '\0',
  '1e99',
  '4294967296',
  '268435455N',
  'é',
];
const WORDS = [0, 1, -1, 31, 255, 65535, 2 ** 24, 2 ** 31 - 1, -(2 ** 31), 16 * 2 ** 26 + 3];

function mutate(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(3); edits > 0 && bytes.length > 4; edits--) {
    const at = below(bytes.length - 4);
    const splice = (removed, added) =>
      (bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]));
    const from = below(bytes.length);
    [
      () => (bytes[at] ^= 1 << below(8)),
      () => (bytes[at] = below(256)),
      () => bytes.writeInt32LE(WORDS[below(WORDS.length)], at),
      () => splice(below(2), Buffer.from(TOKENS[below(TOKENS.length)])),
      () => splice(1 + below(20), Buffer.alloc(0)),
      () => splice(0, bytes.subarray(from, from + below(60))),
      () => splice(bytes.length, Buffer.alloc(0)),
    ][below(random() < 0.5 ? 3 : 7)]();
  }
  return bytes;
}

const { reads, contigs, bed } = randomCase(1, 4, 600);
reads.push(
  read({
    cigar: '100S100N',
    bases: 'A'.repeat(100),
    qualities: undefined,
    tags: ['CG:B:I,800,17,784', 'RG:Z:a', 'NM:i:1'],
  }),
);
const files = inputs(reads, { contigs, bed });
const raw = Buffer.concat([encodeHeader(headerFor(contigs)), ...reads.map(encodeRecord)]);
const compress = (bytes) => Buffer.concat([deflateBlocks(bytes, 500), END_OF_FILE_BLOCK]);

async function extractFrom(bytes) {
  writeFileSync(files.bam, bytes);
  const { reads: counters } = await extractCounts(files);
  expect(counters.used).toBeLessThanOrEqual(reads.length + 3);
}

const PARSERS = {
  BGZF: [compress(raw), extractFrom],
  'BAM with valid checksums': [raw, (bytes) => extractFrom(compress(bytes))],
  SAM: [samText(reads, headerFor(contigs)), extractFrom],
  BED: [
    'track name=x\nchr\tstart\tend\tname\nchr1\t1,000\t2000\t"a b"\t0\t+\t1020\t1980\nchr2\t5\t90\tb\t85\t20\t21\n',
    (bytes) => {
      for (const { start, end, insert = { start, end } } of parseBed(
        decodeText(bytes, 'x'),
        'x',
        (name) => name === 'chr1',
        messageLog(),
      )) {
        expect(0 <= start && start <= insert.start && insert.start < insert.end && insert.end <= end).toBe(true);
      }
    },
  ],
  'count table': [
    'sample,region,pattern,count\ns,"r",m0101,12\ns,r,m01-1,3\nt,r,m1111,"1,000"\n',
    (bytes) => {
      for (const { sites, counts } of parseCountTable(decodeText(bytes, 'x'), 'x', messageLog())) {
        for (const [pattern, count] of counts)
          expect([pattern.length, Number.isInteger(count) && count >= 0]).toEqual([sites, true]);
      }
    },
  ],
};

test.each(Object.entries(PARSERS))(
  'mutated %s is read soundly or refused as bad data',
  async (name, [original, parse]) => {
    // A case of alignments is a whole extraction, and takes far longer than one of a table.
    const cases = CASES * (name === 'BED' || name === 'count table' ? 0.35 : 0.1);
    const random = createRandom(name.length);
    const before = process.memoryUsage.rss();
    await parse(Buffer.from(original));
    let refused = 0;
    for (let trial = 0; trial < cases; trial++) {
      try {
        await parse(mutate(original, random));
      } catch (error) {
        if (!(error instanceof DataError)) throw new Error(`Case ${trial} crashed`, { cause: error });
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(cases / 10);
    expect(process.memoryUsage.rss() - before).toBeLessThan(MOST_GROWTH);
  },
  120_000 + 10 * CASES,
);
