// Panels of very many regions, made quickly as copies of a smaller one, each on a contig of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cached, samtools } from './inputs.js';

async function writeCopies(folder, { bam, reference, regions }, copies) {
  const [fasta, bed] = [reference, regions].map((path) => readFileSync(path, 'latin1'));
  const [header, records] = [samtools('view', '-H', '--no-PG', bam), samtools('view', bam)];
  const prefixes = Array.from({ length: copies }, (_, copy) => `c${copy}_`);
  const repeated = (copyOf) => prefixes.map(copyOf).join('');
  writeFileSync(
    join(folder, 'ref.fa'),
    repeated((prefix) => fasta.replace('>', `>${prefix}`)),
  );
  // The contig and the name are the first and fourth fields of a region, and the third and first of a record.
  writeFileSync(
    join(folder, 'amplicons.bed'),
    repeated((prefix) => bed.replace(/^(?:\S+\t){3}/gm, `${prefix}$&${prefix}`)),
  );
  function* sam() {
    yield header.replace(/^@SQ.*\n/m, (line) => repeated((prefix) => line.replace('SN:', `SN:${prefix}`)));
    for (const prefix of prefixes) yield records.replace(/^\S+\t\d+\t/gm, `${prefix}$&${prefix}`);
  }
  const path = join(folder, 'reads.bam');
  const writer = spawn('samtools', ['view', '-@2', '-o', path], { stdio: ['pipe', 'ignore', 'inherit'] });
  const [[status]] = await Promise.all([once(writer, 'close'), pipeline(sam, writer.stdin)]);
  if (status !== 0) throw new Error(`samtools could not write ${path}.`);
  samtools('faidx', join(folder, 'ref.fa'));
  if (header.includes('SO:coordinate')) samtools('index', path);
}

/** `files` are those of a cached panel, which has one contig. */
export async function copiesOf(files, copies) {
  const name = `${basename(dirname(files.bam))}-${basename(files.bam, '.bam')}-${copies}-times`;
  const folder = await cached(name, (path) => {
    mkdirSync(path);
    return writeCopies(path, files, copies);
  });
  return { bam: join(folder, 'reads.bam'), reference: join(folder, 'ref.fa'), regions: join(folder, 'amplicons.bed') };
}
