// The tests of one question over all regions.
import { sum } from '../base/summaries.js';
import type { RegionDifferences } from './region-differences.js';
import { ROUNDING } from './statistics/contrast.js';
import { asMeasured, testOf, type Difference, type Test } from './statistics/difference.js';
import { qValues, simes } from './statistics/false-discovery.js';
import { moderated } from './statistics/moderate.js';

/** Whatever the conversion batch, and with conversion taken as equal. */
interface Chances {
  p: number;
  measuredP: number;
}

export interface Discoveries extends Chances {
  q: number;
  measuredQ: number;
}

/** A difference, group less baseline, and its test. */
export interface Tested extends Test, Discoveries {
  /** The plain means of the baseline and of the group. */
  means: number[];
  estimate: number;
}

export interface RegionResult extends RegionDifferences<Tested> {
  composition: Discoveries & { distance: number };
  /** Of methylation, composition and entropy together. */
  combined: Discoveries;
}

function withQ<Each extends Chances>(tests: readonly Each[]): (Each & Discoveries)[] {
  const [q, measuredQ] = [qValues(tests.map(({ p }) => p)), qValues(tests.map(({ measuredP }) => measuredP))];
  return tests.map((test, at) => ({ ...test, q: q[at], measuredQ: measuredQ[at] }));
}

/** A family of tests shares one prior for its variances, and one false discovery rate. */
function testFamily(regions: readonly (readonly Difference[])[]): Tested[][] {
  const tests = moderated(regions.flat()).map((difference) => {
    const [{ estimate, means }, { low, high, p }] = [difference, testOf(difference)];
    // No difference of shares is beyond ±1, but a model may extrapolate to one, and its interval must still hold it.
    const limit = Math.abs(estimate) > 1 + ROUNDING ? Infinity : 1;
    const measuredP = difference.doubt ? testOf(asMeasured(difference)).p : p;
    return { means, estimate, low: Math.max(low, -limit), high: Math.min(high, limit), p, measuredP };
  });
  const all = withQ(tests);
  let next = 0;
  return regions.map(({ length }) => all.slice(next, (next += length)));
}

/** The chance of any of those tests that could be made. */
function anyOf<Each extends Chances>(tests: readonly (Each | undefined)[], weigh?: (test: Each) => number): Chances {
  const made = tests.flatMap((test) =>
    test && !Number.isNaN(test.p) ? [{ ...test, weight: weigh?.(test) ?? 1 }] : [],
  );
  if (made.length === 0) return { p: NaN, measuredP: NaN };
  return { p: simes(made), measuredP: simes(made.map(({ measuredP, weight }) => ({ p: measuredP, weight }))) };
}

/** Three views: runs of four sites see sporadic changes, whole patterns distant ones, and classes a rare kind of molecule. */
function compositionOf({ classes, epialleles, patterns, resolution }: RegionDifferences<Tested>) {
  // By frequency, so that a long tail of rare patterns, which can show little, costs the common ones little.
  const byPatterns = anyOf(patterns, ({ means }) => Math.max(0, sum(means)));
  const changes = patterns.map(({ estimate }) => estimate);
  const moved = changes.length > 0 ? (sum(changes.map(Math.abs)) + Math.abs(sum(changes))) / 2 : NaN;
  return {
    distance: resolution === 'patterns' && changes.length > 0 ? moved : (epialleles?.distance ?? moved),
    ...anyOf([epialleles, byPatterns, anyOf(classes)]),
  };
}

export function testRegions(regions: readonly RegionDifferences[]): RegionResult[] {
  const [methylation, entropy, classes, patterns, sites] = (
    ['methylation', 'entropy', 'classes', 'patterns', 'sites'] as const
  ).map((name) => testFamily(regions.map((region) => [region[name]].flat())));
  const tested = regions.map((region, at) => ({
    ...region,
    methylation: methylation[at][0],
    entropy: entropy[at][0],
    classes: classes[at],
    patterns: patterns[at],
    sites: sites[at],
  }));
  const compositions = withQ(tested.map(compositionOf));
  const combined = withQ(tested.map((each, at) => anyOf<Chances>([each.methylation, compositions[at], each.entropy])));
  return tested.map((each, at) => ({
    ...each,
    composition: compositions[at],
    combined: combined[at],
  }));
}
