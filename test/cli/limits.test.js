// What schedulers impose on a job.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../../src/index.js';
import { usableCpus } from '../../src/system/cpus.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import {
  EXECUTABLE,
  ROOT,
  describeWithSamtools,
  epiresolve,
  newFile,
  newFolder,
  readJson,
  samtools,
  tablesOf,
  toArguments,
} from '../support/workspace.js';

const { files } = await simulatedPanel();
const expected = newPrefix();
await run({ ...files, threads: 1, out: expected });

/** Runs Node under `ulimit -v`. `rest` is shell text that follows the arguments. */
const limited = (gigabytes, args, rest = '') =>
  spawnSync('bash', ['-c', `ulimit -v ${gigabytes * 2 ** 20}; "$@" ${rest}`, 'bash', process.execPath, ...args], {
    encoding: 'utf8',
  });

test.each(['SLURM_CPUS_PER_TASK', 'SLURM_CPUS_ON_NODE', 'NCPUS', 'PBS_NUM_PPN', 'NSLOTS', 'LSB_DJOB_NUMPROC'])(
  '%s bounds the threads',
  (name) => {
    vi.stubEnv(name, '1');
    onTestFinished(() => vi.unstubAllEnvs());
    expect(usableCpus()).toBe(1);
  },
);

test('memory that cannot be had gives exit code 104, and no files', () => {
  const out = newPrefix();
  const failing = newFile('fail.cjs', "require('node:zlib').gunzipSync = () => new ArrayBuffer(2 ** 50);");
  const { status, stderr } = epiresolve(
    'run',
    { ...files, out },
    { env: { ...process.env, NODE_OPTIONS: `--require=${failing}` } },
  );
  expect([status, stderr, readdirSync(dirname(out))]).toEqual([
    104,
    expect.stringMatching(/^Error: Out of memory/),
    [],
  ]);
});

describe.runIf(process.platform === 'linux')('under a limit on address space', () => {
  test.each([
    [2, 2],
    [2, 32],
    [4, 8],
  ])('%i GB are enough for --threads %i', (gigabytes, threads) => {
    const out = newPrefix();
    // The size of a pipe is not known, so every thread is started.
    const args = [
      EXECUTABLE,
      'run',
      ...toArguments({ ...files, bam: '-', threads, out, sample: readJson(`${expected}.run.json`).sample }),
    ];
    expect(limited(gigabytes, args, `< <(cat ${files.bam})`).status).toBe(0);
    expect(tablesOf(out)).toEqual(tablesOf(expected));
  });

  describeWithSamtools('formats that need WebAssembly', () => {
    const converted = (suffix, ...args) => {
      const path = join(newFolder(), `${readJson(`${expected}.run.json`).sample}.${suffix}`);
      samtools('sort', ...args, '-o', path, files.bam);
      return path;
    };
    const cram = () => converted('cram', '--reference', files.reference);

    test('the command reads CRAM, also with regions from a pipe', () => {
      const out = newPrefix();
      const args = [EXECUTABLE, 'run', ...toArguments({ bam: cram(), reference: files.reference, out, quiet: true })];
      expect(limited(2, args, `--regions <(cat ${files.regions})`)).toMatchObject({ status: 0, stderr: '' });
      expect(tablesOf(out)).toEqual(tablesOf(expected));
    });

    test('the library says how to read CRAM', () => {
      const library = JSON.stringify(pathToFileURL(join(ROOT, 'dist/index.js')));
      const script = `import(${library}).then((api) => api.extractCounts(${JSON.stringify({ ...files, bam: cram() })}))`;
      expect(limited(2, ['-e', script]).stderr).toMatch(/ulimit -v.*NODE_OPTIONS=--disable-wasm-trap-handler/);
    });

    test('a CSI index is set aside, with the cause', () => {
      const out = newPrefix();
      const bam = converted('bam', '--write-index');
      const { stderr } = limited(2, [EXECUTABLE, 'run', ...toArguments({ ...files, bam, out, quiet: true })]);
      expect(stderr).toMatch(/^Warning: The index .*csi was not used.*ulimit -v[^\n]*\n$/);
      expect(tablesOf(out)).toEqual(tablesOf(expected));
    });
  });
});
