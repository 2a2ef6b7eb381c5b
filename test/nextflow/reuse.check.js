import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, nextflow, succeeding } from './support/engine.js';
import { epiresolve, scratchFolder } from './support/study.js';

function demoPatterns(folder) {
  const inputs = ['--bam', 'data/demo.bam', '--reference', 'data/demo.fa', '--regions', 'data/demo.bed'];
  epiresolve(CHECKOUT, ['run', ...inputs, '--out', join(folder, 'expected')]);
  return readFileSync(join(folder, 'expected.patterns.tsv'), 'utf8');
}

test('the test profile runs in a checkout that was never built, and stubs do not replace its results', async () => {
  const folder = scratchFolder();
  const tracked = execFileSync('git', ['ls-files', '-z'], { cwd: CHECKOUT, encoding: 'utf8' }).split('\0');
  for (const path of tracked.filter(Boolean)) cpSync(join(CHECKOUT, path), join(folder, path));
  await succeeding(folder, ['-profile', 'test'], { pipeline: 'nextflow' });

  const stubbed = await nextflow(folder, ['-profile', 'test', '-stub-run'], { pipeline: 'nextflow' });
  expect(stubbed.output).toContain('-stub-run would replace the results');
  expect(readFileSync(join(folder, 'results/samples/demo.patterns.tsv'), 'utf8')).toBe(demoPatterns(folder));
});

test('another pipeline can include copies of the modules, with none of our configuration', async () => {
  const folder = scratchFolder();
  cpSync(join(CHECKOUT, 'nextflow/modules'), join(folder, 'modules'), { recursive: true });
  cpSync(join(CHECKOUT, 'data'), join(folder, 'data'), { recursive: true });
  writeFileSync(
    join(folder, 'main.nf'),
    `include { EPIRESOLVE_EXTRACT } from './modules/epiresolve/extract'
    include { EPIRESOLVE_ESTIMATE } from './modules/epiresolve/estimate'
    workflow {
      def sample = channel.of([[id: 'demo'], file('data/demo.bam'), [], file('data/demo.bed')])
      EPIRESOLVE_EXTRACT(sample, [[:], file('data/demo.fa'), []], [])
      EPIRESOLVE_ESTIMATE(EPIRESOLVE_EXTRACT.out.results.map { meta, tables -> [meta, tables, []] })
    }`,
  );
  writeFileSync(
    join(folder, 'nextflow.config'),
    `process { withName: EPIRESOLVE_ESTIMATE { ext.prefix = 'mine'; publishDir = 'out' } }`,
  );
  const env = { PATH: `${join(CHECKOUT, 'nextflow/bin')}:${process.env.PATH}` };
  await succeeding(folder, [], { pipeline: 'main.nf', env });
  expect(readFileSync(join(folder, 'out/mine.patterns.tsv'), 'utf8')).toBe(demoPatterns(folder));
});
