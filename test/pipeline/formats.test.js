// The same reads give the same tables, however they are stored.
import { copyFileSync, readFileSync, readdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { randomCase } from '../support/random-reads.js';
import { REFERENCE, fastaText, headerFor, inputs, pair, read, samText, times } from '../support/read-builder.js';
import {
  describeWithSamtools,
  epiresolve,
  newFile,
  newFolder,
  readJson,
  samtools,
  tablesOf,
} from '../support/workspace.js';

describeWithSamtools('one set of reads', () => {
  const { reads, reference, bed } = randomCase(7, 1500);
  const far = REFERENCE.repeat(200);
  const contigs = { chr1: reference, unused: REFERENCE, far };
  const elsewhere = (start, fields) => read({ contig: 2, reference: far, start, ...fields });
  reads.push(
    ...times(300, (index) => elsewhere(250 * index)),
    ...times(30, () => pair({ contig: 2, reference: far, left: { start: 70_100 }, right: { start: 70_140 } })),
    // A mate too far away to be joined, an orphan, a read on a contig with no region, and an unplaced one.
    ...pair({ contig: 2, reference: far, right: { start: 70_140 } }),
    pair({ contig: 2 })[0],
    read({ contig: 1 }),
    read({ flag: 4, contig: -1, start: -1, cigar: '*', bases: 'ACGT', qualities: [9, 9, 9, 9], mappingQuality: 0 }),
  );
  const files = {
    ...inputs(reads, { contigs, bed: `far\t70100\t70200\tlate\n${bed}far\t100\t200\tearly\n` }),
    sample: 's',
  };
  const sam = samText(reads, headerFor(contigs));
  let expected;

  async function outcome(options) {
    const out = newPrefix();
    const { record } = await run({ ...files, out, report: false, ...options });
    return { tables: tablesOf(out), reads: record.reads, record };
  }
  async function expectSame(options) {
    const { tables, reads, record } = await outcome(options);
    expect({ tables, reads }).toEqual({ tables: expected.tables, reads: expected.reads });
    return { ...record.inputs, warnings: record.warnings.filter((text) => !expected.record.warnings.includes(text)) };
  }
  function converted(name, ...args) {
    const path = newFile(name, '');
    samtools(...args, '--no-PG', '-o', path, files.bam);
    return path;
  }
  function indexed(...flags) {
    const bam = converted('x.bam', 'sort');
    samtools('index', ...flags, bam);
    return bam;
  }

  beforeAll(async () => {
    expected = await outcome({});
    expect(expected.reads.total).toBe(reads.length);
    expect(expected.tables[0].match(/\tok\t/g).length).toBeGreaterThan(4);
  });

  test.each(['sort', 'sort -n', 'view -u'])('after samtools %s', (command) =>
    expectSame({ bam: converted('x.bam', ...command.split(' ')) }),
  );

  test('through a BAI under either name, a CSI, or an index elsewhere, writing nothing beside them', async () => {
    const bam = indexed();
    expect(await expectSame({ bam })).toMatchObject({ index: `${bam}.bai`, warnings: [] });
    const short = bam.replace(/bam$/, 'bai');
    renameSync(`${bam}.bai`, short);
    expect(await expectSame({ bam })).toMatchObject({ index: short, warnings: [] });
    expect(readdirSync(dirname(bam))).toEqual(['x.bai', 'x.bam']);
    const index = newFile('other.idx', readFileSync(short));
    expect(await expectSame({ bam, index })).toMatchObject({ index, warnings: [] });
    expect(await expectSame({ bam: indexed('-c') })).toMatchObject({
      index: expect.stringMatching(/csi$/),
      warnings: [],
    });
  });

  test('with records that straddle blocks, through an index', async () => {
    const place = ({ contig, start }) => (contig < 0 ? 1e9 : contig * 1e6 + start);
    const { bam } = inputs(
      reads.toSorted((a, b) => place(a) - place(b)),
      { contigs, blockBytes: 777 },
    );
    samtools('index', bam);
    expect(await expectSame({ bam })).toMatchObject({ index: `${bam}.bai`, warnings: [] });
  });

  test.each([
    ['older than the BAM', (bam) => utimesSync(`${bam}.bai`, 1e9, 1e9), /older/],
    ['cut off', (bam) => writeFileSync(`${bam}.bai`, readFileSync(`${bam}.bai`).subarray(0, 70)), /cut off/],
    ['of the reads in another order', (bam) => copyFileSync(files.bam, bam), /another file/],
    [
      'of a subset',
      (bam) => {
        const subset = newFile('subset.bam', samtools('view', '--no-PG', '-b', '-q', '20', bam));
        samtools('index', subset, `${bam}.bai`);
      },
      /another file/,
    ],
  ])('with an index %s, which is noticed', async (_, spoil, cause) => {
    const bam = indexed();
    spoil(bam);
    if (!cause.test('older')) utimesSync(bam, 1e9, 1e9);
    expect(await expectSame({ bam })).toMatchObject({ index: undefined, warnings: [expect.stringMatching(cause)] });
  });

  test.each([
    ['plain', sam],
    ['with CRLF', sam.replaceAll('\n', '\r\n')],
    ['gzipped', gzipSync(sam)],
  ])('as SAM, %s', (_, content) => expectSame({ bam: newFile('x.sam', content) }));

  describe.each([
    ['with samtools', process.env.PATH, /x.cram could not be decoded: samtools exited with status 1 \(.*CRC32/],
    ['without samtools', newFolder(), /x.cram is damaged at byte/],
  ])('%s', (_, path, damage) => {
    const withPath = (options) => {
      vi.stubEnv('PATH', path);
      return options;
    };
    afterEach(() => vi.unstubAllEnvs());

    test.each([
      ['view', 'version=3.0'],
      ['sort', 'version=3.1'],
      ['sort', 'version=2.1'],
      ['sort', 'embed_ref=1'],
      ['sort', 'no_ref=1'],
      ['sort', 'seqs_per_slice=100,slices_per_container=3'],
    ])('as CRAM from samtools %s with %s', async (command, settings) => {
      const copy = newFile('ref.fa', fastaText(contigs));
      expect(
        await expectSame(
          withPath({ bam: converted('x.cram', command, '--reference', copy, '-O', `cram,${settings}`) }),
        ),
      ).toMatchObject({ format: 'CRAM' });
    });

    test('as CRAM, only with its own reference, whole, and undamaged', async () => {
      const bam = converted('x.cram', 'sort', '--reference', newFile('ref.fa', fastaText(contigs)), '-O', 'cram');
      withPath();
      const other = newFile('other.fa', fastaText({ ...contigs, far: `${far.slice(0, 130)}T${far.slice(131)}` }));
      await expect(outcome({ bam, reference: other })).rejects.toThrow(/not the reference that .*x.cram was made with/);
      const bytes = readFileSync(bam);
      await expect(outcome({ bam: newFile('x.cram', bytes.subarray(0, -38)) })).rejects.toThrow(
        /end-of-file block is missing/,
      );
      await expect(outcome({ bam: newFile('x.cram', bytes.subarray(0, 5000)) })).rejects.toThrow(
        /x.cram is damaged at byte/,
      );
      bytes[5000] ^= 4;
      await expect(outcome({ bam: newFile('x.cram', bytes) })).rejects.toThrow(damage);
    });
  });

  test.each([
    ['BAM', () => readFileSync(files.bam)],
    ['SAM', () => sam],
  ])('as %s through a pipe', (_, content) => {
    const out = newPrefix();
    expect(epiresolve('run', { ...files, bam: '-', threads: 2, out }, { input: content() }).status).toBe(0);
    expect(tablesOf(out)).toEqual(expected.tables);
    expect(readJson(`${out}.run.json`).reads).toEqual(expected.reads);
  });
});

describeWithSamtools('a file of one block', () => {
  test('gives its reads even beside the index of a twin of the same size', async () => {
    const far = REFERENCE.repeat(200);
    const options = { contigs: { chr1: far }, bed: 'chr1\t70100\t70200\n' };
    const [own, twin] = [70_100, 30_100].map((start) => {
      const files = inputs([read({ name: 'a' }), read({ name: 'b', reference: far, start })], options);
      const bam = newFile('x.bam', samtools('view', '-u', '--no-PG', files.bam));
      samtools('index', bam);
      return { ...files, bam };
    });
    const { regions } = await run({ ...own, index: `${twin.bam}.bai`, out: newPrefix() });
    expect(regions[0].fragments).toBe(1);
  });
});
