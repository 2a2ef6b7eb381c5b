// Studies made by the outside simulator, and their results. The reads are made once and kept in .cache/bench.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { study } from '../../dist/index.js';
import { cached, fromRoot } from '../speed/inputs.js';

const MAKE_STUDY = fromRoot('../shared/tools/make_study.py');
export const hasSimulator = existsSync(MAKE_STUDY);
export const RESULTS = fromRoot('.cache/bench/compared');

const DEFAULTS = { variation: 0.02, samples: 24, amplicons: 30, pairs: 1000 };

export async function makeStudy(options) {
  const flags = Object.entries({ ...DEFAULTS, ...options }).map(([name, value]) => `--${name}=${value}`);
  const name = `study${Object.entries(options)
    .map((option) => `-${option.join('')}`)
    .join('')}`;
  const folder = await cached(name, (path) => execFileSync('python3', ['-B', MAKE_STUDY, path, '--lab', ...flags]));
  const files = { input: 'samples.csv', reference: 'ref.fa', regions: 'amplicons.bed' };
  const paths = Object.fromEntries(Object.entries(files).map(([option, file]) => [option, join(folder, file)]));
  return { folder, options: { ...paths, out: join(RESULTS, name) } };
}

/** The rows of differences.tsv, each with its true `change`. */
export async function runStudy(simulation) {
  const { folder, options } = await makeStudy(simulation);
  const changes = new Map(
    readFileSync(join(folder, 'changes.tsv'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t')),
  );
  const { differences } = await study({ ...options, report: false });
  return { prefix: options.out, rows: differences.map((row) => ({ ...row, change: changes.get(row.region) })) };
}
