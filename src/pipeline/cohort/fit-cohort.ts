import type { Asked, RegionFit } from '../../compare/cohort/fit-region.js';
import { ResultSet } from '../../output/result-set.js';
import type { Pool } from '../workers/pool.js';
import type { CohortFit } from '../workers/tasks.js';
import { dealRegions } from './deal-regions.js';
import { readMembers, type PackedRegion } from './read-members.js';
import type { CohortSurvey } from './survey.js';

/** Regions of samples that repay one more thread's start. */
const FITS_A_THREAD = 1000;

/** The region's rows of frequencies.tsv. */
export function frequencyRows({ region, patterns, frequencies }: RegionFit, samples: number) {
  return patterns.map((pattern, kind) => {
    const values = new Array<number>(samples).fill(NaN);
    for (const [sample, shares] of frequencies) values[sample] = shares[kind];
    return { region, pattern, values };
  });
}

/** Fits the regions on all threads, and gives them in order. */
export async function* fitCohort(
  results: ResultSet,
  prefix: string,
  { regions, samples }: CohortSurvey,
  pool: Pool,
  asked: Asked[],
  sought?: Set<number>,
): AsyncGenerator<{ fit: CohortFit; sites: PackedRegion['sites'] }> {
  pool.grow(Math.min(regions.length, (regions.length * samples.length) / FITS_A_THREAD));
  for (const part of await dealRegions(results, prefix, regions)) {
    const waiting = (await readMembers(part.prefix, samples, part.regions)).reverse();
    const running: { fit: Promise<CohortFit>; sites: PackedRegion['sites'] }[] = [];
    while (waiting.length + running.length > 0) {
      const next = running.length < 2 * pool.size ? waiting.pop() : undefined;
      if (next)
        running.push({ fit: pool.run('fitCohort', next.region, next.members, asked, sought), sites: next.sites });
      else for (const { fit, sites } of running.splice(0, 1)) yield { fit: await fit, sites };
    }
  }
}
