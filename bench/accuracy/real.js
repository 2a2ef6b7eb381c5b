// Real tissue, where the whole depth stands in for the truth.
import { existsSync } from 'node:fs';
import { estimatePatterns, extractCounts } from '../../dist/index.js';
import { createRandom } from '../../dist/simulate/random.js';
import { drawn, readCells } from '../../test/support/drawn-reads.js';
import { fromRoot } from '../speed/inputs.js';
import { against, mean, percent, printTable } from './report.js';

const TISSUE = fromRoot('../shared/data/tissue');
const estimateOf = (counts) => estimatePatterns(counts, { model: 'library', epsilon: 0.005, eta: 0.002 });
const holds = (low, high, value) => Number(low <= value + 1e-9 && value <= high + 1e-9);
const atLeast90 = (hits) => against(`${percent(mean(hits))} of ${hits.length}`, '≥ 90%', mean(hits) >= 0.9);

function measureDraws(cells, random) {
  const [denoised, exact, shares] = [[], [], []];
  for (const counts of cells.values()) {
    const whole = estimateOf(counts);
    const byPattern = new Map(whole.patterns.map((row) => [row.pattern, row]));
    for (let draw = 0; draw < 50; draw++) {
      const part = estimateOf(drawn(counts, 100, random));
      for (const [name, { low, high }] of Object.entries(part.shares))
        shares.push(holds(low, high, whole.shares[name].value));
      for (const { pattern, denoisedLow, denoisedHigh } of part.patterns.filter(({ supported }) => supported)) {
        const row = byPattern.get(pattern);
        if (whole.resolution === 'patterns') denoised.push(holds(denoisedLow, denoisedHigh, row?.denoised ?? 0));
        else exact.push(holds(denoisedLow, denoisedHigh, row?.estimated ?? 0));
      }
    }
  }
  printTable("Intervals from 100 drawn reads of cells.tsv that hold the whole depth's value.", [
    {
      denoised: atLeast90(denoised),
      shares: atLeast90(shares),
      'denoised, against estimated where the whole is diffuse': `${percent(mean(exact))} of ${exact.length}`,
    },
  ]);
}

function measureMixes(cells, random) {
  const [tumour, normal] = ['MB231', 'MCF10A'].map((line) => cells.get(`${line} CDH1_3'_124`));
  const [high, low] = [tumour, normal].map((counts) => estimateOf(counts).shares.methylated.value);
  const rows = [0.01, 0.1].map((share) => {
    const truth = share * high + (1 - share) * low;
    const found = Array.from({ length: 200 }, () => {
      const own = Array.from({ length: 1000 }).filter(() => random() < share).length;
      return estimateOf([...drawn(tumour, own, random), ...drawn(normal, 1000 - own, random)]).shares.methylated;
    });
    const ratio = mean(found.map(({ value }) => value)) / truth;
    return {
      'MB231 in MCF10A': percent(share, 0),
      'methylated_share over the truth': against(ratio.toFixed(2), '1 ± 0.1', Math.abs(ratio - 1) <= 0.1),
      coverage: atLeast90(found.map((each) => holds(each.low, each.high, truth))),
    };
  });
  printTable('Mixes of 1,000 drawn reads of CDH1.', rows);
}

async function leastMolecules() {
  const shares = [];
  for (const sample of ['NORM', 'CRC'].flatMap((kind) => [1, 2, 3, 4].map((at) => kind + at))) {
    const files = {
      bam: `${TISSUE}/colon/${sample}.bam`,
      reference: `${TISSUE}/colon/ref.fa`,
      regions: `${TISSUE}/colon/regions.bed`,
    };
    for (const { molecules, topFragments, bottomFragments } of (await extractCounts({ ...files, assign: 'overlap' }))
      .regions)
      shares.push(molecules.value / (topFragments + bottomFragments) || 1);
  }
  return Math.min(...shares);
}

export async function measureReal(seed) {
  if (!existsSync(TISSUE)) return console.log('\nSkipped real tissue: ../shared/data is absent.');
  const [cells, random] = [readCells(`${TISSUE}/cells.tsv`), createRandom(seed)];
  measureDraws(cells, random);
  measureMixes(cells, random);
  const [{ resolution }, least] = [estimateOf(cells.get('MB231 DAPK1_p2_155')), await leastMolecules()];
  printTable('Other real tissue.', [
    {
      'DAPK1_p2_155 of MB231': against(resolution, 'diffuse', resolution === 'diffuse'),
      'least molecules over fragments in colon': against(least.toFixed(2), '> 0.67', least > 2 / 3),
    },
  ]);
}
