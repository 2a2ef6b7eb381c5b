// Cohorts with a known truth, as count tables. It shares no code with the product but the source of random numbers.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** Marsaglia and Tsang (2000). */
function gamma(random, shape) {
  if (shape < 1) return shape === 0 ? 0 : gamma(random, shape + 1) * random() ** (1 / shape);
  for (const d = shape - 1 / 3; ;) {
    const z = normal(random);
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random()) < z ** 2 / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}

/** One individual's frequencies. `variation` is 1 / (1 + concentration) of a Dirichlet distribution. */
export function individual(random, means, variation) {
  if (variation === 0) return means;
  const draws = means.map((mean) => gamma(random, mean * (1 / variation - 1)));
  const total = draws.reduce((sum, draw) => sum + draw);
  return draws.map((draw) => draw / total);
}

export function pick(random, frequencies) {
  let rest = random();
  return Math.max(
    0,
    frequencies.findIndex((frequency) => (rest -= frequency) < 0),
  );
}

/** A truth gives, for a sample, the function that draws one of its molecules. This one has `{ pattern: mean frequency }`. */
export const mixtureOf = (means, variation) => (random) => {
  const [patterns, own] = [Object.keys(means), individual(random, Object.values(means), variation)];
  return () => patterns[pick(random, own)];
};

/** Every pattern occurs: sites are methylated at `levels`, which each individual and each molecule shifts on the logit scale. */
export const diffuseAt =
  (levels, shift = 0) =>
  (random) => {
    const own = levels.map((level) => Math.log(level / (1 - level)) + shift + 0.15 * normal(random));
    const whole = 0.2 * normal(random);
    return () => {
      const molecule = whole + 0.7 * normal(random);
      return own.map((logit) => Number(random() < 1 / (1 + Math.exp(-logit - molecule)))).join('');
    };
  };

const EPSILON = 0.005;
const LOSS = 0.015;
const ETA = 0.001;
const CHIMERAS = 0.04;

/** Factors on ε for each site, and on loss for each site and the whole amplicon. All samples share them. */
function chemistry(random, sites) {
  const factor = (sigma) => Math.exp(sigma * normal(random) - sigma ** 2 / 2);
  const amplicon = factor(0.3);
  return Array.from({ length: sites }, () => ({ epsilon: factor(0.7), loss: amplicon * factor(0.3) }));
}

function libraryOf(random, draw, sites, { batch, templates, fragments }) {
  const converted = Array.from({ length: templates }, () =>
    Array.from(draw(), (state, site) =>
      state === '1' ? random() >= batch * LOSS * sites[site].loss : random() < batch * EPSILON * sites[site].epsilon,
    ),
  );
  const any = () => converted[Math.floor(random() * templates)];
  const counts = new Map();
  for (let fragment = 0; fragment < fragments; fragment++) {
    const [left, right, cut] = [any(), any(), random() < CHIMERAS ? Math.floor(random() * (sites.length + 1)) : 0];
    const pattern = sites.map((_, site) => Number((site < cut ? left : right)[site] !== random() < ETA)).join('');
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  }
  return counts;
}

/**
 * Estimates and merges a cohort in `folder`, with the package `epiresolve`. `regions` has, by name, a truth for each
 * group. `groups` has, by name, its `size` and how it was handled.
 */
export async function simulateCohort({ estimate, merge }, random, folder, regions, groups) {
  mkdirSync(folder, { recursive: true });
  const sitesOf = Object.values(regions).map((truths) => chemistry(random, Object.values(truths)[0](random)().length));
  const [from, sheet] = [[], ['sample,group']];
  for (const [group, { size, batch = 1, templates = 2000, fragments = 1000 }] of Object.entries(groups)) {
    for (let index = 1; index <= size; index++) {
      const lines = Object.entries(regions).flatMap(([region, truths], at) => {
        const counts = libraryOf(random, truths[group](random), sitesOf[at], { batch, templates, fragments });
        return Array.from(counts, ([pattern, count]) => `${region}\tm${pattern}\t${count}\n`);
      });
      const [sample, counts] = [`${group}${index}`, join(folder, 'counts.txt')];
      writeFileSync(counts, `region\tpattern\tcount\n${lines.join('')}`);
      const molecules = 1 / (1 / templates + 1 / fragments);
      const out = join(folder, sample);
      await estimate({ counts, sample, out, molecules, epsilon: batch * EPSILON, eta: ETA, threads: 1, report: false });
      from.push(out);
      sheet.push(`${sample},${group}`);
    }
  }
  const cohort = { from: join(folder, 'cohort'), input: join(folder, 'samples.csv') };
  writeFileSync(cohort.input, `${sheet.join('\n')}\n`);
  await merge({ from, out: cohort.from, threads: 1, report: false });
  return cohort;
}
