import { statSync } from 'node:fs';
import type { ComparedSamples, RegionFit } from '../../compare/cohort/types.js';
import { COUNTS, REGIONS, SITES } from '../../output/tables.js';
import type { Pool } from '../workers/pool.js';
import { readMembers, type PackedRegion } from './read-members.js';
import type { CohortSurvey } from './survey.js';

/** The text of the tables whose regions are held at once. A larger cohort is read several times. */
const BYTES_A_PASS = 2 ** 27;
/** A row of these takes this many times its text once it is parsed. */
const SWELLING = 4;
/** Regions of samples that repay one more thread's start. */
const FITS_A_THREAD = 1000;

/** The region's rows of frequencies.tsv. */
export function frequencyRows({ region, patterns, members }: RegionFit, samples: number) {
  return patterns.map((pattern, kind) => {
    const values = new Array<number>(samples).fill(NaN);
    for (const { sample, frequencies } of members) values[sample] = frequencies?.[kind].value ?? NaN;
    return { region, pattern, values };
  });
}

/** Fits the regions on all threads, and gives them in order. */
export async function* fitCohort(
  prefix: string,
  { regions, samples }: CohortSurvey,
  pool: Pool,
  compared?: ComparedSamples,
): AsyncGenerator<{ fit: RegionFit; sites: PackedRegion['sites'] }> {
  const [counts, ...parsed] = [COUNTS, REGIONS, SITES].map(({ suffix }) => statSync(`${prefix}.${suffix}`).size);
  const step = Math.ceil((regions.length * BYTES_A_PASS) / (counts + SWELLING * (parsed[0] + parsed[1])));
  pool.grow(Math.min(regions.length, (regions.length * samples.length) / FITS_A_THREAD));
  for (let from = 0; from < regions.length; from += step) {
    const waiting = (await readMembers(prefix, samples, regions.slice(from, from + step))).reverse();
    const running: { fit: Promise<RegionFit>; sites: PackedRegion['sites'] }[] = [];
    while (waiting.length + running.length > 0) {
      const next = running.length < 2 * pool.size ? waiting.pop() : undefined;
      if (next) running.push({ fit: pool.run('fitCohort', next.region, next.members, compared), sites: next.sites });
      else for (const { fit, sites } of running.splice(0, 1)) yield { fit: await fit, sites };
    }
  }
}
