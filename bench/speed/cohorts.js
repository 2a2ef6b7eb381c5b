// Studies and cohorts. A large one is a few samples under many names: time and memory follow their number, not what is in them.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { merge, simulate, study } from '../../dist/index.js';
import { hasSimulator, makeStudy } from '../compare/studies.js';
import { cached } from './inputs.js';

const DISTINCT_SAMPLES = 10;

/** All are of one length, so that a table keeps the size that run.json gives for it. */
const nameOf = (at) => `sample${String(at).padStart(4, '0')}`;

/** The path of each file of a sheet of `sample,bam,group`, and its group. */
export function samplesOf(sheet) {
  const [, ...lines] = readFileSync(sheet, 'utf8').trim().split('\n');
  return lines
    .map((line) => line.replaceAll('"', '').split(','))
    .map(([, bam, group]) => ({ bam: join(dirname(sheet), bam), group }));
}

/** Writes a sheet of `count` samples, which are those of `sheet` in turn. */
function writeRepeatedSheet(path, sheet, count) {
  const samples = samplesOf(sheet);
  const lines = Array.from({ length: count }, (_, at) => {
    const { bam, group } = samples[at % samples.length];
    return `${nameOf(at)},${bam},${group}\n`;
  });
  writeFileSync(path, `sample,bam,group\n${lines.join('')}`);
}

const simulateStudy = (folder, options) =>
  simulate({
    out: join(folder, 'panel'),
    format: 'bam',
    lab: true,
    fragments: 1000,
    sites: 12,
    changed: 10,
    ...options,
  });

const flagsIn = (folder) => ({
  input: join(folder, 'panel.csv'),
  reference: join(folder, 'panel.fa'),
  regions: join(folder, 'panel.bed'),
});

/** The flags of `study` for 24 laboratory-like samples of 30 regions and 1,000 pairs. */
export async function usualStudy() {
  if (hasSimulator) {
    const { input, reference, regions } = (await makeStudy({ changed: 10, batch: 2, seed: 1 })).options;
    return { input, reference, regions };
  }
  const folder = await cached('study', (path) => simulateStudy(path, { samples: 24, amplicons: 30 }));
  return flagsIn(folder);
}

/** The same with `count` samples. */
export async function largeStudy(count) {
  const flags = await usualStudy();
  return {
    ...flags,
    input: await cached(`study-${count}.csv`, (path) => writeRepeatedSheet(path, flags.input, count)),
  };
}

/** The results of laboratory-like samples of 100 regions, of which a fifth are diffuse. */
const distinctSamples = () =>
  cached('cohort-samples', async (folder) => {
    await simulateStudy(folder, { samples: DISTINCT_SAMPLES, amplicons: 80, tissue: 20 });
    const input = join(folder, 'named.csv');
    writeRepeatedSheet(input, flagsIn(folder).input, DISTINCT_SAMPLES);
    await study({ ...flagsIn(folder), input, out: join(folder, 'study'), report: false });
  });

/** Gives the prefix of the copy. */
function copyResults(from, name, to, newName) {
  const { files } = JSON.parse(readFileSync(join(from, `${name}.run.json`), 'utf8'));
  for (const suffix of new Set([...files, 'run.json'])) {
    const text = readFileSync(join(from, `${name}.${suffix}`), 'utf8');
    writeFileSync(join(to, `${newName}.${suffix}`), text.replaceAll(name, newName));
  }
  return join(to, newName);
}

/** The flags of `compare` for a cohort of `count` samples in two groups. */
export async function cohort(count) {
  const distinct = await distinctSamples();
  const folder = await cached(`cohort-${count}`, async (path) => {
    const copies = join(path, 'copies');
    mkdirSync(copies, { recursive: true });
    const from = Array.from({ length: count }, (_, at) =>
      copyResults(join(distinct, 'study.samples'), nameOf(at % DISTINCT_SAMPLES), copies, nameOf(at)),
    );
    await merge({ from, out: join(path, 'cohort'), report: false });
    rmSync(copies, { recursive: true });
    writeRepeatedSheet(join(path, 'sheet.csv'), flagsIn(distinct).input, count);
  });
  return { from: join(folder, 'cohort'), input: join(folder, 'sheet.csv') };
}
