// Measures the estimator against known truths, and prints each figure beside its target. Exits 1 if one is missed.
// Usage: npm run bench:accuracy [-- SEED [SECTION...]], with the sections that are named below.
import { measureDiffuse } from './accuracy/diffuse.js';
import { measureHeterogeneity } from './accuracy/heterogeneity.js';
import { measureIdeals, measureLabs, measureMolecules } from './accuracy/library.js';
import { measureRarest } from './accuracy/rarest.js';
import { measureReal } from './accuracy/real.js';
import { missedTargets } from './accuracy/report.js';
import { measureScale } from './accuracy/scale.js';
import { measureSupport } from './accuracy/support.js';
import { measureTissue } from './accuracy/tissue.js';

const sections = {
  tissue: measureTissue,
  real: measureReal,
  lab: measureLabs,
  ideal: measureIdeals,
  molecules: measureMolecules,
  rarest: measureRarest,
  support: measureSupport,
  diffuse: measureDiffuse,
  heterogeneity: measureHeterogeneity,
  scale: measureScale,
};
const [seed = '1', ...chosen] = process.argv.slice(2);
if (!/^\d+$/.test(seed) || chosen.some((name) => !Object.hasOwn(sections, name))) {
  console.error(`Usage: npm run bench:accuracy [-- SEED [${Object.keys(sections).join('|')}...]]`);
  process.exit(2);
}
for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) await sections[name](Number(seed));
console.log(`\nSeed ${seed}. Targets missed: ${missedTargets()}.`);
process.exitCode = missedTargets() > 0 ? 1 : 0;
