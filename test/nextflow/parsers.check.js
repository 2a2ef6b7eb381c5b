// Where the strict parser, the default from 26.04, reads the configuration otherwise than the legacy one.
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHECKOUT, PARSERS, nextflow, readRows, succeeding, tally } from './support/engine.js';
import { scratchFolder } from './support/study.js';

const BAM = ['--bam', join(CHECKOUT, 'data/demo.bam')];
const DEMO = [...BAM, '--reference', join(CHECKOUT, 'data/demo.fa'), '--regions', join(CHECKOUT, 'data/demo.bed')];

describe.each(PARSERS)('with the %s parser', (_name, env) => {
  test('--container reaches the container engine', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'bin'));
    writeFileSync(join(folder, 'bin/docker'), `#!/bin/sh\necho "$@" >> ${folder}/calls.txt\nexit 1\n`, { mode: 0o755 });
    await nextflow(folder, ['-profile', 'test,docker', '--container', 'lab/epiresolve:7'], {
      env: { ...env, PATH: `${folder}/bin:${process.env.PATH}` },
    });
    expect(readFileSync(join(folder, 'calls.txt'), 'utf8')).toMatch(/^run .* lab\/epiresolve:7 /m);
  });

  test('--outdir takes the trace too, --bam replaces the test sheet, and stubs replace no results', async () => {
    const folder = scratchFolder();
    const args = ['-profile', 'test', ...BAM, '--outdir', 'elsewhere'];
    const { output } = await succeeding(folder, args, { env });
    // The strict parser of 25.04 warns of every setting under a selector, though it applies them.
    expect(output).not.toMatch(/WARN: (?!Unrecognized config option 'process\.with)/);
    expect(readRows(join(folder, 'elsewhere/pipeline_info/trace.tsv'))).toHaveLength(3);
    expect(existsSync(join(folder, 'results'))).toBe(false);
    const stubbed = await nextflow(folder, [...args, '-stub-run'], { env });
    expect(stubbed.output).toContain('-stub-run would replace the results in elsewhere');
  });

  test('--help writes nothing', async () => {
    const folder = scratchFolder();
    expect((await succeeding(folder, ['--help'], { env })).output).toContain('--shards N');
    expect(existsSync(join(folder, 'results'))).toBe(false);
  });

  test("-resume sees a configuration file's new ext.args, and runs nothing again for other settings", async () => {
    const folder = scratchFolder();
    const resumeWith = async (least, cpus) => {
      const setting = `process { withName: EPIRESOLVE_RUN { ext.args = '--min-fragments ${least}' } }`;
      writeFileSync(join(folder, 'options.config'), setting);
      writeFileSync(join(folder, 'site.config'), `process { withLabel: process_low { cpus = ${cpus} } }`);
      const configs = ['-c', 'options.config', '-c', 'site.config'];
      const { tasks } = await succeeding(folder, [...DEMO, ...configs, '-resume'], { env });
      return [tally(tasks, 'status'), readRows(join(folder, 'results/samples/demo.regions.tsv'))[0].status];
    };
    expect(await resumeWith(10, 1)).toEqual([{ COMPLETED: 3 }, 'ok']);
    expect(await resumeWith(10, 2)).toEqual([{ CACHED: 3 }, 'ok']);
    expect((await resumeWith(100_000, 2))[1]).toBe('low_coverage');
  });
});

test('no script calls listFiles(), which 26.04 deprecates', () => {
  const folder = join(CHECKOUT, 'nextflow');
  const scripts = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.nf'));
  expect(scripts).toContain('main.nf');
  expect(scripts.filter((name) => /\.listFiles\(/.test(readFileSync(join(folder, name), 'utf8')))).toEqual([]);
});
