import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { against, printTable } from '../accuracy/report.js';
import { compare, epiresolve, samtoolsCount } from '../speed/measure.js';
import { RESULTS, makeStudy } from './studies.js';

const LARGE_COHORT = 500;

function freshStudy(options) {
  const out = join(RESULTS, 'timed/study');
  return () => {
    rmSync(join(RESULTS, 'timed'), { recursive: true, force: true });
    return epiresolve('study', { ...options, out })();
  };
}

export async function scale() {
  const { folder, options } = await makeStudy({ changed: 10, batch: 2, seed: 1 });
  const rows = readFileSync(options.input, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  const loop = () => ({
    seconds: rows.reduce((sum, [, bam]) => sum + samtoolsCount({ bam: join(folder, bam) })().seconds, 0),
  });
  const small = compare(freshStudy(options), loop, 3);

  // The same files under many names: memory follows the number of samples, not what is in them.
  const lines = Array.from({ length: LARGE_COHORT }, (_, at) => {
    const [, bam, group] = rows[at % rows.length];
    return `s${at},${join(folder, bam)},${group}\n`;
  });
  const input = join(RESULTS, 'large.csv');
  writeFileSync(input, `sample,bam,group\n${lines.join('')}`);
  const large = compare(freshStudy({ ...options, input }), undefined, 1);
  printTable('study, on two threads', [
    {
      samples: rows.length,
      seconds: small.seconds.toFixed(1),
      'times samtools view -c': against(small.ratio.toFixed(1), '≤ 8', small.ratio <= 8),
      MB: small.megabytes.toFixed(0),
    },
    {
      samples: LARGE_COHORT,
      seconds: large.seconds.toFixed(0),
      'times samtools view -c': '',
      MB: against(large.megabytes.toFixed(0), '≤ 1000', large.megabytes <= 1000),
    },
  ]);
}
