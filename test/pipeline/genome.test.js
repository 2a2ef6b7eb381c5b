// How much of a reference is read, and that a wrong one is still refused.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ByteSource } from '../../src/formats/byte-source.js';
import { run, study } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { REFERENCE, fastaText, headerFor, read, samText, times } from '../support/read-builder.js';
import { describeWithSamtools, newFile, newFolder, samtools, tablesOf } from '../support/workspace.js';

const LONG = REFERENCE.repeat(Math.ceil(1_000_000 / REFERENCE.length));
const CONTIGS = { before: LONG, chr1: LONG, after: LONG + LONG };
const WRONG = /chr1 in .*ref.fa is not the reference that .*x.cram was made with/;

const reads = times(40, () => read({ contig: 1 }));
const sam = newFile('x.sam', samText(reads, headerFor(CONTIGS)));
const regions = newFile('x.bed', 'chr1\t100\t200\tamp\n');

const changedAt = (place) => ({
  ...CONTIGS,
  chr1: LONG.slice(0, place) + (LONG[place] === 'A' ? 'T' : 'A') + LONG.slice(place + 1),
});
const unindexed = (contigs = CONTIGS) => newFile('ref.fa', fastaText(contigs));
function indexed(contigs) {
  const path = unindexed(contigs);
  samtools('faidx', path);
  return path;
}

function asCram(settings = 'multi_seq_per_slice=0') {
  const path = join(newFolder(), 'x.cram');
  samtools('sort', '--reference', indexed(), '-O', `cram,${settings}`, '-o', path, sam);
  return path;
}

function withHeader(edit) {
  const path = asCram();
  const header = edit(samtools('view', '-H', '--no-PG', path).toString());
  samtools('reheader', '-P', '-i', newFile('header.sam', header), path);
  return path;
}

const md5 = (text) => createHash('md5').update(text).digest('hex');
const claiming = ({ chr1 }) => withHeader((header) => header.replaceAll(md5(LONG), md5(chr1)));

/** Gives a function that tells how many bytes have since been read from `path`. */
function watch(path) {
  const { read: original } = ByteSource.prototype;
  let count = 0;
  vi.spyOn(ByteSource.prototype, 'read').mockImplementation(async function (wanted) {
    const bytes = await original.call(this, wanted);
    if (this.name === path) count += bytes.length;
    return bytes;
  });
  return () => count;
}

async function outcome(bam, reference) {
  const out = newPrefix();
  const { record } = await run({ bam, reference, regions, out, sample: 's', threads: 1, report: false });
  return { tables: tablesOf(out), warnings: record.warnings.filter((text) => text.includes('.fai')) };
}

const expected = await outcome(sam, unindexed());

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describeWithSamtools('the reference of a CRAM', () => {
  describe.each([
    ['with samtools', process.env.PATH],
    ['without samtools', newFolder()],
  ])('%s', (_, path) => {
    function decoded(bam, reference) {
      vi.stubEnv('PATH', path);
      return outcome(bam, reference).finally(() => vi.unstubAllEnvs());
    }

    test('is read only where its slices lie, and may differ elsewhere', async () => {
      const [bam, reference] = [asCram(), indexed(changedAt(500_000))];
      const bytes = watch(reference);
      expect(await decoded(bam, reference)).toEqual(expected);
      expect(bytes()).toBeLessThan(20_000);
    });

    test('is read in the contigs of the regions alone, where the slices have no checksum', async () => {
      const [bam, reference] = [asCram('multi_seq_per_slice=1'), indexed()];
      const bytes = watch(reference);
      expect(await decoded(bam, reference)).toEqual(expected);
      expect(bytes() / LONG.length).toBeCloseTo(1.05, 1);
    });

    test.each(['multi_seq_per_slice=0', 'multi_seq_per_slice=1', 'embed_ref=1', 'version=2.1'])(
      'is refused if one base under the reads differs: %s',
      async (settings) => {
        const bam = asCram(settings);
        for (const reference of [indexed, unindexed].flatMap((make) => [100, 199].map((at) => make(changedAt(at)))))
          await expect(decoded(bam, reference)).rejects.toThrow(WRONG);
      },
    );

    test('is checked by the slices where the header has no checksums', async () => {
      const bam = withHeader((header) => header.replace(/\tM5:\w+/g, ''));
      expect(readFileSync(bam, 'latin1')).not.toContain('M5:');
      expect(await decoded(bam, indexed())).toEqual(expected);
      await expect(decoded(bam, indexed(changedAt(150)))).rejects.toThrow(WRONG);
    });

    test('is refused by the slices where the header is that of another genome', async () => {
      await expect(decoded(claiming(changedAt(150)), indexed(changedAt(150)))).rejects.toThrow(WRONG);
    });

    test('is accepted where a read runs past the end of the contig', async () => {
      const contigs = { before: LONG.slice(0, 50), chr1: LONG.slice(0, 230) };
      const over = newFile('x.sam', samText([...reads, read({ contig: 1, start: 150 })], headerFor(contigs)));
      const [bam, reference] = [join(newFolder(), 'x.cram'), indexed(contigs)];
      samtools('sort', '--reference', reference, '-o', bam, over);
      expect(await decoded(bam, reference)).toEqual(await outcome(over, reference));
    });

    test('is read whole, with a warning, where its index is stale', async () => {
      const reference = indexed({ ...CONTIGS, before: LONG.slice(REFERENCE.length) });
      writeFileSync(reference, fastaText(CONTIGS));
      const warnings = [expect.stringMatching(/ref.fa.fai was not used/)];
      expect(await decoded(asCram(), reference)).toEqual({ ...expected, warnings });
    });
  });

  test('is checked for every lane', async () => {
    const other = join(newFolder(), 'x.cram');
    const far = times(5, () => read({ contig: 1, reference: LONG, start: 900_000 }));
    samtools('sort', '--reference', indexed(), '-o', other, newFile('x.sam', samText(far, headerFor(CONTIGS))));
    await expect(outcome([other, asCram()], indexed(changedAt(150)))).rejects.toThrow(WRONG);
  });
});

describeWithSamtools('the reference of a study', () => {
  function studyOf(bams, reference, options) {
    const input = newFile('sheet.csv', `sample,bam\n${bams.map((bam, at) => `s${at},${bam}\n`).join('')}`);
    return study({
      input,
      reference,
      regions,
      out: join(dirname(input), 'study'),
      threads: 1,
      report: false,
      ...options,
    });
  }

  test('is read once for samples of any format, though the first is damaged', async () => {
    const bams = [newFile('x.bam', 'no reads'), sam, asCram(), asCram('multi_seq_per_slice=1')];
    const reference = unindexed();
    const bytes = watch(reference);
    const { failed } = await studyOf(bams, reference);
    expect(failed.map(({ sample }) => sample)).toEqual(['s0']);
    expect(bytes() / statSync(reference).size).toBeCloseTo(1, 1);
  });

  test('is not read again on other threads', async () => {
    const reference = unindexed();
    const onProgress = () => rmSync(reference, { force: true });
    expect((await studyOf(Array(5).fill(asCram()), reference, { threads: 2, onProgress })).failed).toEqual([]);
  });

  test('is checked by the slices of each sample where it has an index', async () => {
    const { failed } = await studyOf([sam, claiming(changedAt(150))], indexed(changedAt(150)));
    expect(failed).toEqual([{ sample: 's1', error: expect.stringMatching(WRONG) }]);
  });

  test('is still checked for each sample, as it is when that is run alone', async () => {
    const shorter = newFile('x.sam', samText(reads, headerFor({ ...CONTIGS, chr1: LONG.slice(1) })));
    const bams = [sam, shorter, asCram('multi_seq_per_slice=1'), asCram()];
    expect((await studyOf(bams, unindexed(changedAt(500_000)))).failed).toEqual([
      { sample: 's1', error: expect.stringMatching(/the genome builds differ/) },
      { sample: 's2', error: expect.stringMatching(WRONG) },
    ]);
  });
});
