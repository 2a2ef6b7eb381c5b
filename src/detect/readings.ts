// All that detection takes from a sample's region: how many of its molecules have each level or more.
import { median, withinUnit } from '../base/summaries.js';
import { commonSites, onCommonSites } from '../compare/cohort/common-sites.js';
import { responsesOf } from '../compare/cohort/responses.js';
import type { Member } from '../compare/cohort/types.js';
import { CLASS_LIMITS, mixedLevels } from '../estimate/classes.js';

/** Correcting errors leaves less than this much of a molecule where there is none. */
const TRACE = 0.02;
/** A sample with less than this share of the usual sites is left out, rather than take the others from all. */
const LEAST_SITES = 0.75;

export interface Reading {
  /** The sample's place in the cohort. */
  sample: number;
  molecules: number;
  /** For each level from 0. Errors are corrected without bias, so a share may lie a little outside 0 and 1. */
  atLeast: number[];
  /** What that correction adds to the variance of one molecule. */
  noise: number[];
  /** `atLeast`, if all the loss that the reads leave room for is chemistry. */
  withoutLoss: number[];
}

export interface RegionReadings {
  region: string;
  /** The levels at which the mixed and the methylated class begin. */
  classLevels: number[];
  readings: Reading[];
}

function readingOf(member: Member): Reading[] {
  const { counts, sample } = member;
  const levels = counts.length > 0 ? responsesOf(member).levels() : undefined;
  if (!levels) return [];
  const { molecules, shares, spreads, withoutLoss } = levels;
  const plain = (share: number): number => [0, 1].find((end) => Math.abs(share - end) * molecules < TRACE) ?? share;
  const noise = shares.map(withinUnit).map((share, level) => Math.max(0, spreads[level] - share * (1 - share)));
  return [{ sample, molecules, atLeast: shares.map(plain), noise, withoutLoss: withoutLoss.map(plain) }];
}

/** On the sites that the samples share. One whose fragments are too short to show a molecule has no reading. */
export function readingsOf(region: string, all: readonly Member[]): RegionReadings {
  const sites = all.map((member) => commonSites([member]));
  const called = sites.map((own) => own.filter(Boolean).length);
  const [length, usual] = [sites.map((own) => own.length).sort((a, b) => a - b)[sites.length >> 1], median(called)];
  const members = all.filter((_, at) => sites[at].length === length && called[at] >= LEAST_SITES * usual);
  const isCommon = commonSites(members);
  const limits = members.at(0)?.options.classes ?? CLASS_LIMITS;
  const readings = members.flatMap((member) => readingOf(onCommonSites(member, isCommon)));
  return { region, classLevels: mixedLevels(limits, isCommon.filter(Boolean).length), readings };
}
