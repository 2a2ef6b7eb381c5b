import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { extract, report, run } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { EXECUTABLE, newFolder, readJson, toArguments } from '../support/workspace.js';

// Large enough that a pipe delivers the header before it is left open and waiting.
const { files } = await simulatedPanel({ fragments: 3000 });
const options = { ...files, threads: 1, fragments: true };

const visibleFiles = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name[0] !== '.')
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
const hiddenFiles = (folder) => readdirSync(folder).filter((name) => name[0] === '.');

async function earlierResults() {
  const out = newPrefix();
  await run({ ...options, out, sample: 'earlier' });
  return { out, folder: dirname(out), before: visibleFiles(dirname(out)) };
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGUSR2', 'SIGXCPU', 'SIGKILL'];

test.each(SIGNALS)('%s while writing leaves the earlier results whole', async (signal) => {
  const { out, folder, before } = await earlierResults();
  // SIGXCPU may leave a core file in the working folder.
  const child = spawn(process.execPath, [EXECUTABLE, 'run', ...toArguments({ ...options, bam: '-', out })], {
    cwd: newFolder(),
  });
  child.stdin.on('error', () => undefined).write(readFileSync(files.bam).subarray(0, -100));
  await vi.waitUntil(
    () => hiddenFiles(folder).some((name) => existsSync(join(folder, name, 'out.fragments.tsv.gz'))),
    60_000,
  );
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(visibleFiles(folder)).toEqual(before);
  expect(hiddenFiles(folder)).toHaveLength(signal === 'SIGKILL' ? 1 : 0);
});

test('a write that the system refuses gives one message, and leaves the earlier results whole', async () => {
  const { out, folder, before } = await earlierResults();
  const command = [
    '-c',
    'ulimit -f 4; exec "$@"',
    'sh',
    process.execPath,
    EXECUTABLE,
    'run',
    ...toArguments({ ...files, out }),
  ];
  const { status, stderr } = spawnSync('sh', command, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Error: Cannot write .*out\.\w+\.tsv: [^\n]*\n$/)]);
  expect([visibleFiles(folder), hiddenFiles(folder)]).toEqual([before, []]);
});

test("an earlier run's files that are not written anew go, and others stay", async () => {
  const out = newPrefix();
  await run({ ...options, out, splitRegions: true, report: false });
  await report({ from: out, svg: true });
  writeFileSync(`${out}.notes.txt`, 'mine');
  await extract({ ...files, threads: 1, out });
  const suffixes = [
    'counts.tsv',
    'epiresolve_general_mqc.json',
    'epiresolve_mqc.json',
    'notes.txt',
    'regions.tsv',
    'run.json',
    'sites.tsv',
  ];
  expect(readdirSync(dirname(out))).toEqual(suffixes.map((suffix) => `out.${suffix}`));
});

test('a program that has a use for SIGUSR2 keeps its run', async () => {
  const out = newPrefix();
  const handler = vi.fn();
  process.on('SIGUSR2', handler);
  await run({ ...options, out, onProgress: () => process.emit('SIGUSR2', 'SIGUSR2') });
  process.off('SIGUSR2', handler);
  expect(handler).toHaveBeenCalled();
  expect(existsSync(`${out}.fragments.tsv.gz`)).toBe(true);
});

test('replacing the results of another sample is warned of, and repeating a run is not', async () => {
  const out = newPrefix();
  const warningsOf = async (changes) =>
    (await extract({ ...files, threads: 1, out, ...changes })).record.warnings.filter((text) => /replaced/.test(text));
  const namesake = join(newFolder(), 'copy.bam');
  copyFileSync(files.bam, namesake);
  expect([await warningsOf({ sample: 'a' }), await warningsOf({ sample: 'a' })]).toEqual([[], []]);
  expect(await warningsOf({ sample: 'b' })).toEqual([expect.stringContaining('the sample "a", which were replaced')]);
  expect(await warningsOf({ sample: 'b', bam: namesake })).toEqual([expect.stringContaining(`read from ${files.bam}`)]);
  expect(readJson(`${out}.run.json`).warnings.join()).not.toMatch(/replaced/);
});
