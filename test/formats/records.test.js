import { BamFile } from '@gmod/bam';
import { expect, test } from 'vitest';
import { ChunkDecoder } from '../../src/formats/alignments/chunk.js';
import { encodeRecord } from '../../src/formats/alignments/encode.js';
import { openAlignments } from '../../src/formats/alignments/open.js';
import { refuseRecord } from '../../src/formats/alignments/record.js';
import { ByteSource } from '../../src/formats/byte-source.js';
import { Kernel } from '../../src/kernel/kernel.js';
import { randomCase } from '../support/random-reads.js';
import { headerFor, inputs, read, samText } from '../support/read-builder.js';
import { describeWithSamtools, messageLog, newFile, samtools } from '../support/workspace.js';

function fieldsOf(kernel) {
  const record = kernel.exports;
  const values = Object.fromEntries(Object.entries(record).map(([field, { value }]) => [field, value]));
  const { nameAt, nameLength, flag, start, end, mappingQuality, length, cigarLength, qualitiesAt } = values;
  const operations = Array.from({ length: cigarLength }, (_, index) => record.operation(index));
  return {
    name: kernel.bytes(nameAt, nameLength).toString(),
    flag,
    start,
    end,
    mappingQuality,
    cigar: operations.map((operation) => `${operation >>> 4}${'MIDNSHP=X'[operation & 15]}`).join(''),
    bases: Array.from({ length }, (_, index) => '=ACMGRSVTWYHKDBN'[record.base(index)]).join(''),
    qualities: [...kernel.bytes(qualitiesAt, length)],
  };
}

function visitRecords(chunk, name, contigs, visit) {
  const kernel = new Kernel({ refuse: refuseRecord });
  new ChunkDecoder(name, contigs, kernel).decode(chunk, () => {
    while (kernel.exports.nextRecord()) visit(kernel);
  });
}

function recordsOf(path) {
  return ByteSource.using(path, async (source) => {
    const file = await openAlignments(source, { messages: messageLog() });
    const records = [];
    for await (const chunk of (await file.read({ spans: [], useIndex: false })).chunks) {
      visitRecords(chunk, path, file.header.contigs, (kernel) => records.push(fieldsOf(kernel)));
    }
    return records;
  });
}

describeWithSamtools('BAM records', () => {
  test.each([1, 2, 3])('are those of @gmod/bam, in a file that samtools wrote (seed %i)', async (seed) => {
    const { reads, contigs } = randomCase(seed);
    const bamPath = newFile('sorted.bam', '');
    samtools('sort', '--no-PG', '-o', bamPath, newFile('reads.sam', samText(reads, headerFor(contigs))));
    samtools('index', bamPath);
    const oracle = new BamFile({ bamPath });
    await oracle.getHeader();
    const expected = (await oracle.getRecordsForRange('chr1', 0, 1500)).map((record) => {
      const { name, flags: flag, start, end, CIGAR: cigar, seq: bases } = record;
      return { name, flag, start, end, mappingQuality: record.mq ?? 255, cigar, bases, qualities: [...record.qual] };
    });
    expect(expected).toHaveLength(reads.length);
    expect(await recordsOf(bamPath)).toEqual(expected);
  });

  test('that we write are read back by samtools, a CIGAR in a CG tag too', () => {
    const { reads, contigs } = randomCase(4);
    reads.push(read({ cigar: `20M${'1I1P'.repeat(33000)}80M`, tags: ['NM:i:-3', 'YD:A:f', 'XS:f:0.5'] }));
    const { bam } = inputs(reads, { contigs, blockBytes: 1000 });
    const expected = samText(reads, headerFor(contigs)).replace(/(M|[=XSH])\tchr1\t/g, '$1\t=\t');
    expect(samtools('view', '-h', '--no-PG', bam).toString()).toBe(expected);
  });
});

const NAME = 'abc';
const CIGAR_AT = 36 + NAME.length + 1;

test.each([
  ['a negative length', (bytes) => bytes.writeInt32LE(-5, 0), /length is given as -5/],
  ['a length over the limit', (bytes) => bytes.writeInt32LE(2 ** 30, 0), /outside 32 to 16,777,216/],
  ['a contig beyond the header', (bytes) => bytes.writeInt32LE(1, 4), /names a contig that the header lacks/],
  ['a name with no end', (bytes) => bytes.writeUInt8(65, CIGAR_AT - 1), /name is not terminated/],
  ['more operations than fit', (bytes) => bytes.writeUInt16LE(999, 16), /fields run past its end/],
  ['more bases than fit', (bytes) => bytes.writeInt32LE(2 ** 31 - 1, 20), /sequence runs past its end/],
  ['an unknown operation', (bytes) => bytes.writeUInt32LE(1600 + 9, CIGAR_AT), /unknown operation/],
  [
    'a CIGAR longer than the read',
    (bytes) => bytes.writeUInt32LE(1616, CIGAR_AT),
    /"abc".*covers 101 bases but its sequence has 100/,
  ],
  ['a tag with no end', (bytes) => bytes.writeUInt8(65, bytes.length - 1), /tag runs past its end/],
  ['a tag of no known type', (bytes) => bytes.write('?', bytes.length - 4), /unknown type/],
])('a record with %s is refused, with its place', (_, damage, cause) => {
  const bytes = Buffer.from(encodeRecord(read({ name: NAME })));
  damage(bytes);
  const chunk = { kind: 'records', bytes: Buffer.concat([encodeRecord(read()), bytes]), place: 1234, start: 0 };
  const decode = () => visitRecords(chunk, 'a.bam', [{}], ({ exports }) => exports.skipTag(exports.tagsAt.value));
  expect(decode).toThrow(/^a.bam, record 2 of the data at byte 1,234/);
  expect(decode).toThrow(cause);
});

test.each([
  [(line) => line.replaceAll('\t', ' '), /1 tab-separated fields/],
  [(line) => line.replace('chr1', 'chr2'), /"chr2", which the header lacks/],
  [(line) => line.replace('101', '1x1'), /POS is "1x1"/],
  [(line) => line.replace('100M', '100'), /"100" is not a CIGAR/],
  [(line) => line.replace('100M', '99M'), /covers 99 bases/],
  [(line) => line.replace('II', 'I'), /100 bases but 99 qualities/],
  [(line) => line.replace('XG:Z:', 'XG'), /"XGCT" is not a tag/],
])('a malformed SAM line is refused, with its number (%#)', async (damage, cause) => {
  const lines = samText([read({ name: 'a' }), read({ name: 'b' })]).split('\n');
  const failure = recordsOf(newFile('a.sam', lines.with(3, `\n${damage(lines[3])}`).join('\n')));
  await expect(failure).rejects.toThrow(/a.sam, line 5/);
  await expect(failure).rejects.toThrow(cause);
});
