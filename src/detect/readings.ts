// All that detection takes from a sample's region: how many of its molecules have each level or more.
import { commonSites, onCommonSites } from '../compare/cohort/common-sites.js';
import type { Member } from '../compare/cohort/types.js';
import { mixedLevels } from '../estimate/classes.js';
import { CLASS_LIMITS } from '../estimate/classes.js';
import { Responses } from '../estimate/for-comparison.js';

/** Correcting errors leaves less than this much of a molecule where there is none. */
const TRACE = 0.02;

export interface Reading {
  /** The sample's place in the cohort. */
  sample: number;
  molecules: number;
  /** For each level from 0. Errors are corrected without bias, so a share may lie a little outside 0 and 1. */
  atLeast: number[];
}

export interface RegionReadings {
  region: string;
  /** The levels at which the mixed and the methylated class begin. */
  classLevels: number[];
  readings: Reading[];
}

/** On the sites that all `members` have. One whose fragments are too short to show a molecule has no reading. */
export function readingsOf(region: string, members: readonly Member[]): RegionReadings {
  const isCommon = commonSites(members);
  const readings = members.flatMap((member) => {
    const { counts, options, sample } = onCommonSites(member, isCommon);
    const levels = counts.length > 0 ? new Responses(counts, options).levels() : undefined;
    if (!levels) return [];
    const plain = (share: number): number =>
      [0, 1].find((end) => Math.abs(share - end) * levels.molecules < TRACE) ?? share;
    return { sample, molecules: levels.molecules, atLeast: levels.atLeast.map(plain) };
  });
  const limits = members.at(0)?.options.classes ?? CLASS_LIMITS;
  return { region, classLevels: mixedLevels(limits, isCommon.filter(Boolean).length), readings };
}
