// Checks what the manual says of power and false positives.
// Usage: npm run bench:compare -- [targets] [tissue] [stress] [--reuse]. With --reuse, samples are not estimated again.
import { mkdirSync, rmSync } from 'node:fs';
import { missedTargets } from './accuracy/report.js';
import { stress } from './compare/stress.js';
import { RESULTS, hasSimulator } from './compare/studies.js';
import { targets } from './compare/targets.js';
import { tissue } from './compare/tissue.js';

const PARTS = { targets, tissue, stress };
const chosen = process.argv.slice(2).filter((word) => word !== '--reuse');
const unknown = chosen.find((word) => !(word in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`);

if (!process.argv.includes('--reuse')) rmSync(RESULTS, { recursive: true, force: true });
mkdirSync(RESULTS, { recursive: true });
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  if (name === 'stress' || hasSimulator) await PARTS[name]();
  else console.log(`\nSkipped ${name}: it needs ../shared/tools/make_study.py.`);
}
process.exitCode = missedTargets() > 0 ? 1 : 0;
