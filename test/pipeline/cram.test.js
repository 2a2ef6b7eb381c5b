// Who decodes CRAM, and what samtools is allowed to touch.
import { chmodSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { simulate } from '../../src/index.js';
import { describeWithSamtools, epiresolve, newFile, newFolder, samtools, tablesOf } from '../support/workspace.js';

describeWithSamtools('a CRAM of several containers', () => {
  const prefix = join(newFolder(), 'panel');
  const [cram, unsorted] = ['sorted', 'unsorted'].map((name) => `${prefix}.${name}.cram`);
  let fasta, expected, real, excludeSites;

  /** Runs the command with a `samtools` that logs its calls, and does `onView` before it decodes. */
  function outcome(flags, { onView = '', version = '', hasSamtools = true } = {}) {
    const [tools, temporary, out] = [newFolder(), newFolder(), join(newFolder(), 'out')];
    const log = newFile('log', '');
    const script = `#!/bin/sh
echo "$1 $REF_PATH $REF_CACHE" >> ${log}
case $1 in view) ${onView};; --version-only) ${version && `echo ${version}; exit`};; esac
exec ${real} "$@"`;
    if (hasSamtools) writeFileSync(join(tools, 'samtools'), script, { mode: 0o755 });
    const env = { ...process.env, PATH: tools, TMPDIR: temporary, REF_PATH: '/elsewhere/%s' };
    const files = { bam: cram, reference: `${prefix}.fa`, regions: `${prefix}.bed`, excludeSites, noReport: true };
    const { status, stderr } = epiresolve('run', { ...files, sample: 's', threads: 2, out, ...flags }, { env });
    expect(readdirSync(temporary)).toEqual([]);
    const view = /^view.*/m.exec(readFileSync(log, 'utf8'))?.[0];
    return { status, stderr, view, tables: status === 0 ? tablesOf(out) : readdirSync(dirname(out)) };
  }

  beforeAll(async () => {
    real = execFileSync('sh', ['-c', 'command -v samtools'], { encoding: 'utf8' }).trim();
    await simulate({ out: prefix, format: 'bam', amplicons: 3, fragments: 2500, eta: 0.004 });
    fasta = readFileSync(`${prefix}.fa`, 'utf8');
    const [chrom, start] = /^([^#\t]+)\t(\d+)/m.exec(readFileSync(`${prefix}.bed`, 'utf8')).slice(1);
    excludeSites = newFile('x.bed', `${chrom}\t${Number(start) + 60}\t${Number(start) + 90}\n`);
    // Stored without compression, it is large enough for two workers.
    const options = ['--reference', newFile('ref.fa', fasta), '-O', 'cram,level=0,seqs_per_slice=1000'];
    samtools('sort', ...options, '-o', cram, `${prefix}.bam`);
    samtools('view', ...options, '-o', unsorted, `${prefix}.bam`);
    expect(readFileSync(cram).length).toBeGreaterThan(2 ** 21);
    expected = outcome({ bam: `${prefix}.bam` }).tables;
  });

  test('is decoded by samtools, which seeks references in its own folder alone, and writes nothing beside the FASTA', () => {
    const reference = newFile('ref.fa', fasta);
    writeFileSync(`${reference}.fai`, 'stale\t1\t1\t1\t2\n');
    for (const path of [reference, newFile('ref.fa', fasta)]) {
      const before = readdirSync(dirname(path));
      chmodSync(dirname(path), 0o555);
      const result = outcome({ reference: path, bam: path === reference ? cram : unsorted });
      chmodSync(dirname(path), 0o755);
      expect(result).toMatchObject({ view: 'view ./%s ./%s', tables: expected });
      expect(readdirSync(dirname(path))).toEqual(before);
    }
  });

  test.each([1, 2])('gives the same tables without samtools on %i threads', (threads) => {
    expect(outcome({ threads }, { hasSamtools: false }).tables).toEqual(expected);
  });

  test.each([
    ['is gzipped', () => gzipSync(fasta)],
    ['spells the contigs otherwise', () => fasta.replace(/^>(chr)?/gm, (_, chr) => (chr ? '>' : '>chr'))],
  ])('is decoded by samtools too where the FASTA %s', (_, content) => {
    expect(outcome({ reference: newFile('ref.fa', content()) })).toMatchObject({
      view: 'view ./%s ./%s',
      tables: expected,
    });
  });

  test.each([
    ['of one contig each', 0, 'view ./%s ./%s'],
    ['of several contigs, which it would load whole', 1, undefined],
  ])('in a large genome, has its decoder chosen for slices %s', (_, several, view) => {
    const genome = `@SQ\tSN:large\tLN:2000000000\tM5:${'1'.repeat(32)}\n`;
    const sam = samtools('view', '-h', '-T', newFile('ref.fa', fasta), cram)
      .toString()
      .replace(/^@SQ.*\n/m, `$&${genome}`);
    const bam = newFile('x.cram', '');
    samtools(
      'view',
      '-T',
      newFile('ref.fa', fasta),
      '-O',
      `cram,multi_seq_per_slice=${several}`,
      '-o',
      bam,
      newFile('x.sam', sam),
    );
    expect(outcome({ bam })).toMatchObject({ view, tables: expected });
  });

  test('is kept from a samtools too old for CRAM 3.1', () => {
    expect(outcome({}, { version: '1.9+htslib-1.9' })).toMatchObject({ view: undefined, tables: expected });
  });

  test.each([
    ['fails at once', () => 'echo "no good" >&2; exit 7', 1, /samtools exited with status 7 \(no good\)/],
    ['fails after the last record', () => `${real} "$@"; exit 3`, 1, /samtools exited with status 3\./],
    ['is killed', () => 'kill -9 $$', 104, /samtools was ended by SIGKILL\. Give the job more memory/],
    ['loses records', () => `shift; exec ${real} view -F 16 "$@"`, 1, /records where its containers count 15,000/],
  ])('gives no tables if samtools %s', (_, onView, status, message) => {
    const stderr = expect.stringMatching(message);
    expect(outcome({}, { onView: onView() })).toMatchObject({ status, stderr, tables: [] });
  });
});
