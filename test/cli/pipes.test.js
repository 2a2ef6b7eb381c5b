import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { newPrefix } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { EXECUTABLE, newFile, newFolder, readJson, readTsv } from '../support/workspace.js';

const VCF =
  '##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n' +
  'chr1\t128\t.\tA\tT\t.\t.\t.\nchr1\t151\t.\tCG\tC\t.\t.\t.\n';
const library = (count) => inputs(times(count, (at) => read({ edits: at % 2 ? { 127: 'T' } : {} })));
const { bam, reference, regions } = library(40);
const FILES = {
  BAM: bam,
  BED: regions,
  VCF: newFile('v.vcf', VCF),
  GZ: newFile('v.vcf.gz', gzipSync(VCF)),
  SHEET: newFile('sheet.csv', `sample,bam\na,${bam}\nb,${library(42).bam}\nc,${library(44).bam}\n`),
};

/** Runs a line of bash, in which `run` and `study` have their usual options. */
function shell(line, out = newPrefix()) {
  const command = `"$NODE" "$MAIN" "$@" --reference "$FASTA" --out "$OUT" --no-report`;
  const functions = `main() { ${command}; }; run() { main run --bam "$BAM" --regions "$BED" "$@"; }
    study() { main study --input "$SHEET" --threads 2 "$@"; }`;
  const TMPDIR = newFolder();
  const env = {
    ...process.env,
    ...FILES,
    NODE: process.execPath,
    MAIN: EXECUTABLE,
    FASTA: reference,
    OUT: out,
    TMPDIR,
  };
  const result = spawnSync('bash', ['-c', `${functions}\n${line}`], { env, encoding: 'utf8', timeout: 60_000 });
  expect(readdirSync(TMPDIR)).toEqual([]);
  return { ...result, out };
}

function tablesAfter(line, tables, out) {
  const result = shell(line, out);
  expect(result.status, result.stderr).toBe(0);
  return tables.map((table) => readFileSync(`${result.out}.${table}.tsv`, 'utf8'));
}

test.each([
  ['cat "$VCF" | run --variants -', 'variant'],
  ['run --variants <(cat "$GZ")', 'variant'],
  ['cat "$GZ" | run --exclude-sites -', 'excluded'],
  ['run --exclude-sites <(cat "$VCF")', 'excluded'],
  ['printf "chr1\\t150\\t151\\n" | gzip | run --exclude-sites /dev/stdin', 'excluded'],
])('%s takes the site out', (line, reason) => {
  const { status, stderr, out } = shell(line);
  expect(status, stderr).toBe(0);
  expect(readTsv(`${out}.sites.tsv`).flatMap((site) => (site.reason === reason ? [site.start] : []))).toEqual([150]);
});

test.each([
  'cat "$GZ" | run --variants - --exclude-sites -',
  'cat "$VCF" | run --variants /dev/stdin --exclude-sites -',
  'mkfifo "$OUT-fifo"; cat "$VCF" > "$OUT-fifo" & run --variants "$OUT-fifo" --exclude-sites "$OUT-fifo"',
])('%s serves both options', (line) => {
  const wanted = tablesAfter('run --variants "$VCF" --exclude-sites "$VCF"', ['sites', 'alleles']);
  expect(tablesAfter(line, ['sites', 'alleles'])).toEqual(wanted);
});

test('every sample of a study gets what came through a pipe, and is run again only when that changes', () => {
  const tables = ['sites', 'alleles'];
  const wanted = tablesAfter('study --regions "$BED" --variants "$VCF" --exclude-sites "$VCF"', tables);
  const out = newPrefix();
  const line = 'study --regions <(cat "$BED") --variants - --exclude-sites /dev/stdin';
  expect(tablesAfter(`cat "$GZ" | ${line}`, tables, out)).toEqual(wanted);
  expect(readJson(`${out}.samples/c.run.json`).inputs.variants).toBe('-');

  expect(shell(`cat "$GZ" | ${line}`, out).stderr.match(/\b[abc]\b.*unchanged/g)).toHaveLength(3);
  expect(tablesAfter(`head -n 3 "$VCF" | ${line}`, ['sites'], out)[0]).not.toContain('excluded');
});

test.each([
  ['cat "$BAM" | main run --bam - --regions "$BED" --variants -', 2, /--bam and --variants name one pipe/],
  ['head -c -9 "$GZ" | run --exclude-sites -', 1, /standard input: .*cut off/],
  ['sed s/CG/AG/ "$VCF" | study --regions "$BED" --variants -', 1, /standard input, line 4: REF is "AG"/],
  ['true | run --exclude-sites -', 0, /Warning: Nothing came from standard input/],
])('%s is told of', (line, status, message) => {
  expect(shell(line)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
