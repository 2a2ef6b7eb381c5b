import { LOW_SUPPORTED_MASS } from '../output/tables.js';
import { listed } from '../errors.js';
import type { RunDescription } from '../output/run-record.js';
import type { RegionRow } from '../output/tables.js';

const CAVEATS = [
  {
    list: 'warnings',
    applies: ({ status }: RegionRow) => status === 'not_converged',
    lead: 'The estimate did not reach the optimum in',
    advice: 'See optimality_gap there.',
  },
  {
    list: 'warnings',
    applies: ({ supported_patterns }: RegionRow) => supported_patterns === 0,
    lead: 'The fragments are too short to show which states share a molecule in',
    advice: 'Site levels hold there, but whole patterns do not. Use --assign overlap --window K.',
  },
  {
    list: 'notices',
    applies: (row: RegionRow) => row.supported_patterns > 0 && row.supported_mass < LOW_SUPPORTED_MASS,
    lead: 'Much of the estimate lies on unsupported patterns in',
    advice: 'If diversity there is real and diffuse, denoised and its intervals are biased: use estimated.',
  },
] as const;

/** Adds what a user must know of the estimates, in place of anything said of earlier estimates from the same counts. */
export function withEstimateMessages(description: RunDescription, regions: readonly RegionRow[]): RunDescription {
  const messages = { warnings: description.warnings, notices: description.notices };
  for (const { list, applies, lead, advice } of CAVEATS) {
    messages[list] = messages[list].filter((message) => !message.startsWith(lead));
    const names = new Set(regions.filter(applies).map(({ region }) => region));
    if (names.size > 0) messages[list].push(`${lead} ${listed([...names])}. ${advice}`);
  }
  return { ...description, ...messages };
}
