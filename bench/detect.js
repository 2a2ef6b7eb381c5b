// Checks what the manual says of finding rare molecules.
// Usage: npm run bench:detect -- [counts] [reads] [real]
import { missedTargets } from './accuracy/report.js';
import { hasTissue } from './accuracy/tissue-truth.js';
import { real } from './detect/real.js';
import { counts, reads } from './detect/simulated.js';

const PARTS = { counts, real, reads };
const chosen = process.argv.slice(2);
const unknown = chosen.find((word) => !(word in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`);

for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  if (hasTissue) await PARTS[name]();
  else console.log(`\nSkipped ${name}: it needs ../shared.`);
}
process.exitCode = missedTargets() > 0 ? 1 : 0;
