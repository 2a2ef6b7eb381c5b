// The package as users get it: installed outside the checkout, from a tarball and from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, newFolder, readTsv, tablesOf } from '../support/workspace.js';

const PROGRAM = `
import { estimatePatterns, run, type Estimate, type Outcome } from 'epiresolve';
const estimate: Estimate = estimatePatterns([{ pattern: '0', count: 3 }, { pattern: '1', count: 1 }], { epsilon: 0, eta: 0 });
const options = { bam: 'sim.bam', reference: 'sim.fa', regions: 'sim.bed', out: 'api' };
const outcome: Outcome = await run({ ...options, threads: 2 });
// @ts-expect-error A mode that does not exist is a type error.
export const unused = () => run({ ...options, mode: 'quick' });
console.log(estimate.methylation.toFixed(3), outcome.regions.length);
`;

function tarball() {
  const folder = newFolder();
  execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: ROOT });
  return join(folder, readdirSync(folder)[0]);
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`],
])('installed from %s', (_, source) => {
  const cwd = newFolder();
  const execute = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8' });
  const epiresolve = (line) => execute(join(cwd, 'node_modules/.bin/epiresolve'), ...line.split(' '), '--quiet');

  beforeAll(() => {
    writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
    execute('npm', 'install', '--silent', source());
    epiresolve('simulate --format bam --amplicons 10 --fragments 6000 --eta 0.02 --out sim');
    // Workers start only for an input of over two megabytes.
    expect(statSync(join(cwd, 'sim.bam')).size).toBeGreaterThan(2 ** 21);
    epiresolve('run --bam sim.bam --reference sim.fa --regions sim.bed --threads 2 --out cli');
  });

  test('holds only what is needed', () => {
    const entries = readdirSync(join(cwd, 'node_modules/epiresolve')).filter((name) => name !== 'node_modules');
    expect(entries.sort()).toEqual(['LICENSE', 'README.md', 'bin', 'data', 'dist', 'package.json']);
    expect(existsSync(join(cwd, 'node_modules/typescript'))).toBe(false);
  });

  test('the command, its workers and the report work', () => {
    expect(readTsv(join(cwd, 'cli.regions.tsv')).map(({ status }) => status)).toEqual(Array(10).fill('ok'));
    epiresolve('report --from cli --out again --svg');
    expect(readFileSync(join(cwd, 'again.report.html'))).toEqual(readFileSync(join(cwd, 'cli.report.html')));
    expect(readdirSync(cwd, { recursive: true }).filter((path) => /^again.*\.svg$/.test(path)).length).toBeGreaterThan(
      10,
    );
  });

  test('a strictly typed program compiles against it, and gives the same tables', () => {
    writeFileSync(join(cwd, 'program.ts'), PROGRAM);
    execute(
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      ...'--strict --module nodenext --target es2022 program.ts'.split(' '),
    );
    expect(execute(process.execPath, 'program.js')).toBe('0.250 10\n');
    expect(tablesOf(join(cwd, 'api'))).toEqual(tablesOf(join(cwd, 'cli')));
  });
});
