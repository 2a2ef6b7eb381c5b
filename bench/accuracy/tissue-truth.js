// Tissue from the outside simulator, and every true value of its samples, worked out from all 2^n frequencies.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { rowsOf } from '../../test/support/libraries.js';
import { fromRoot } from '../speed/inputs.js';

const MAKE_TISSUE = fromRoot('../shared/tools/make_tissue.py');
export const hasTissue = existsSync(MAKE_TISSUE);
const AS_BYTES = 'import sys, numpy; numpy.load(sys.argv[1] + ".theta.npz")["theta"].tofile(sys.argv[1] + ".theta")';

export function makeTissue(out, options) {
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  execFileSync('python3', ['-B', MAKE_TISSUE, `--out=${out}`, ...flags]);
}

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const zeros = (length) => new Array(length).fill(0);

/** Site 1 is the highest bit of an index of `theta`. */
function valuesOf(theta, sites) {
  const [levels, bySite, runs] = [zeros(sites + 1), zeros(sites), zeros(sites + 1)];
  const windows = Array.from({ length: sites - 3 }, () => zeros(16));
  theta.forEach((frequency, index) => {
    let [level, run] = [0, 0];
    for (let bit = 0; bit < sites; bit++) {
      const state = (index >> bit) & 1;
      [level, run] = [level + state, state * (run + 1)];
      bySite[sites - 1 - bit] += state * frequency;
      runs[run] += frequency;
      if (bit < sites - 3) windows[bit][(index >> bit) & 15] += frequency;
    }
    levels[level] += frequency;
  });
  const atLeast = levels.map((_, level) => total(levels.slice(level)));
  const [unmethylated, methylated] = [1 - atLeast[Math.floor(sites / 4) + 1], atLeast[Math.ceil((3 * sites) / 4)]];
  const loads = runs.map((_, length) => (length * total(runs.slice(length))) / (sites - length + 1));
  return {
    atLeast,
    bySite,
    frequencyOf: (pattern) => theta[parseInt(pattern.slice(1), 2)],
    methylation: total(bySite) / sites,
    unmethylated_share: unmethylated,
    methylated_share: methylated,
    mixed_share: 1 - unmethylated - methylated,
    entropy: total(windows.flat().map((p) => (p > 0 ? (-p * Math.log2(p)) / 4 : 0))) / windows.length,
    epipolymorphism: 1 - total(windows.flat().map((p) => p * p)) / windows.length,
    pdr: 1 - theta[0] - theta.at(-1),
    mhl: total(loads) / ((sites * (sites + 1)) / 2),
  };
}

/** By sample and region, with a space between. */
export function truthsOf(out, sites) {
  execFileSync('python3', ['-B', '-c', AS_BYTES, out]);
  const all = new Float32Array(new Uint8Array(readFileSync(`${out}.theta`)).buffer);
  return new Map(
    rowsOf(`${out}.truth.tsv`).flatMap(({ sample, region }, at) =>
      sample.startsWith('mean_')
        ? []
        : [[`${sample} ${region}`, valuesOf(all.subarray(at << sites, (at + 1) << sites), sites)]],
    ),
  );
}
