// Real reads of two cell lines. Half of each are the references, and mixes are drawn from the other half.
import { wilsonInterval } from '../../dist/base/wilson.js';
import { createRandom } from '../../dist/simulate/random.js';
import { readCells } from '../../test/support/drawn-reads.js';
import { against, mean, percent, printTable } from '../accuracy/report.js';
import { fromRoot } from '../speed/inputs.js';
import { covers, detectIn } from './from-counts.js';

const FRACTIONS = [0.003, 0.01, 0.1, 0.5];
const [SPLITS, MIXES, READS] = [25, 4, 1000];
/** The amplicon that tells the lines apart best. */
const BEST = "CDH1_3'_124";

function tableOf(reads) {
  const counts = new Map();
  for (const pattern of reads) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  return Array.from(counts, ([pattern, count]) => ({ pattern, count }));
}

/** Wilson's interval on the reads that are in the source's class, as tools that count reads would give. */
function binomialOf(counts, isMethylated) {
  const signal = counts.reduce((sum, { pattern, count }) => {
    const level = pattern.replace(/[^1]/g, '').length / pattern.replaceAll('-', '').length;
    return sum + ((isMethylated ? level >= 0.75 : level <= 0.25) ? count : 0);
  }, 0);
  const [low, high] = wilsonInterval(signal / READS, READS);
  return { low, high };
}

export function real() {
  const [cells, random] = [readCells(fromRoot('../shared/data/tissue/cells.tsv')), createRandom(1)];
  const regions = [...cells.keys()].filter((key) => key.startsWith('MCF10A')).map((key) => key.split(' ')[1]);
  const byRegion = (make) => Object.fromEntries(regions.map((region) => [region, make(region)]));
  const halvesOf = (line) =>
    byRegion((region) => {
      const halves = [[], []];
      for (const { pattern, count } of cells.get(`${line} ${region}`))
        for (let read = 0; read < count; read++) halves[Number(random() < 0.5)].push(pattern);
      return halves;
    });
  const table = [];
  for (const lines of [
    ['MCF10A', 'MB231'],
    ['MB231', 'MCF10A'],
  ]) {
    const rows = Array.from({ length: SPLITS }, () => {
      const halves = lines.map(halvesOf);
      const draw = (region, share) => {
        const reads = halves[Number(random() < share)][region][1];
        return reads[Math.floor(random() * reads.length)];
      };
      const references = ['negative', 'positive'].map((role, at) => ({
        role,
        counts: byRegion((region) => tableOf(halves[at][region][0])),
      }));
      const mixes = FRACTIONS.flatMap((share) =>
        Array.from({ length: MIXES }, () => ({
          role: 'sample',
          share,
          counts: byRegion((region) => tableOf(Array.from({ length: READS }, () => draw(region, share)))),
        })),
      );
      const { samples } = detectIn([...mixes, ...references], { epsilon: 0.005, eta: 0.002 });
      return mixes.map(({ share, counts }, at) => ({
        ...samples[at],
        share,
        binomial: binomialOf(counts[BEST], lines[1] === 'MB231'),
      }));
    }).flat();
    for (const share of FRACTIONS) {
      const own = rows.filter((row) => row.share === share);
      const covered = mean(own.map((row) => covers(row, share)));
      table.push({
        source: lines[1],
        fraction: percent(share),
        'over the truth': (mean(own.map(({ fraction }) => fraction)) / share).toFixed(2),
        width: percent(mean(own.map(({ low, high }) => high - low)), 2),
        coverage: against(percent(covered, 0), '≥ 90%', covered >= 0.9),
        'binomial on reads of CDH1': percent(mean(own.map(({ binomial }) => covers(binomial, share))), 0),
      });
    }
  }
  printTable(`Real reads: ${SPLITS * MIXES} mixes of ${READS} reads a region`, table);
}
