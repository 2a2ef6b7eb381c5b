// Every sample's share of the source, over the panel and in each region.
import { groupBy } from '../base/group-by.js';
import { median, sum } from '../base/summaries.js';
import { SIGNIFICANT, qValues } from '../compare/statistics/false-discovery.js';
import { calibrationOf, type Calibration } from './bias.js';
import { fractionOf, type Fraction } from './fraction.js';
import { NO_BIAS, bestOf, markersOf, type Marker } from './marker.js';
import { presenceOf, type Presence } from './presence.js';
import type { Reading, RegionReadings } from './readings.js';
import type { Part, Role, Roles, Signal } from './roles.js';
import { Evidence, faintFraction, type Side } from './score.js';

export interface Finding extends Fraction {
  p: number;
  q: number;
  /** Undefined without a test. */
  detected?: boolean;
  limit: number;
  molecules: number;
  regions: number;
}

export interface RegionAssay {
  region: string;
  /** The cut by which a faint signal is sought. Absent if none tells source from background. */
  marker?: Marker;
  calibration?: Calibration;
  /** By place in the cohort, as are `Detection.samples`. */
  findings: Finding[];
}

export interface Detection {
  samples: Finding[];
  regions: RegionAssay[];
}

const NO_FRACTION: Fraction = { fraction: NaN, low: NaN, high: NaN, agreement: NaN };
const NO_PRESENCE: Presence = { p: NaN, limitAt: () => NaN };

/** Each role is a family of tests by itself, so that known positives make nothing easier for the samples. */
function findingsOf(cases: readonly { role: Role; evidence: readonly Evidence[] }[]): Finding[] {
  const findings = new Array<Finding>(cases.length);
  for (const family of groupBy([...cases.keys()], (at) => cases[at].role).values()) {
    const tests = family.map((at) => (cases[at].evidence.length > 0 ? presenceOf(cases[at].evidence) : NO_PRESENCE));
    const qs = qValues(tests.map(({ p }) => p));
    const [tested, found] = [1, SIGNIFICANT].map((most) => qs.filter((q) => q <= most).length);
    family.forEach((at, place) => {
      const [{ evidence }, { p }, q] = [cases[at], tests[place], qs[place]];
      const detected = Number.isNaN(q) ? undefined : q <= SIGNIFICANT;
      const fraction = evidence.length > 0 ? fractionOf(evidence) : NO_FRACTION;
      findings[at] = {
        ...fraction,
        // The test is the more careful about a skewed background.
        low: p > SIGNIFICANT ? 0 : fraction.low,
        p,
        q,
        detected,
        // The p-value that it needs, if the others stay as they are.
        limit: tests[place].limitAt((SIGNIFICANT * (found + Number(!detected))) / tested),
        molecules: sum(evidence.map(({ reading }) => reading.molecules)),
        regions: evidence.length,
      };
    });
  }
  return findings;
}

/** A region's assay, and by sample its evidence. Each negative and positive is judged without itself, if there is another. */
function assayOf({ region, classLevels, readings }: RegionReadings, parts: readonly Part[], signal?: Signal) {
  const withRole = (role: Role) => readings.filter(({ sample }) => parts[sample].role === role);
  const isCast = (role: Role): boolean => parts.some((part) => part.role === role);
  const cast = { negative: withRole('negative'), positive: withRole('positive') };
  const markersWithout = (left?: Reading): Marker[] => {
    const [negatives, positives] = [cast.negative, cast.positive].map((all) =>
      all.filter((each) => each !== left || all.length === 1),
    );
    // Where the study has a reference and this region lacks it, nothing can be assumed.
    const isBlind = (['negative', 'positive'] as const).some((side) => isCast(side) && cast[side].length === 0);
    return isBlind || readings.length === 0 ? [] : markersOf(negatives, positives, classLevels, signal);
  };
  const markers = markersWithout();
  const standards = withRole('standard').map((reading) => ({ reading, known: parts[reading.sample].known ?? NaN }));
  const calibration = calibrationOf(standards, markers);
  const evidence = parts.map((): Evidence[] => []);
  const references: Record<Side, Evidence[]> = { negative: [], positive: [] };
  for (const reading of readings) {
    const { role } = parts[reading.sample];
    const side = role === 'negative' || role === 'positive' ? references[role] : undefined;
    const bias = calibration?.biasFor(parts[reading.sample].known) ?? NO_BIAS;
    const own = (side ? markersWithout(reading) : markers).map((marker) => ({ ...marker, bias }));
    if (own.length === 0) continue;
    evidence[reading.sample].push(new Evidence(reading, own, references));
    side?.push(...evidence[reading.sample]);
  }
  return { region, markers, calibration, evidence, molecules: median(readings.map(({ molecules }) => molecules)) };
}

/** `parts` are by place in the cohort. */
export function detect(
  regions: readonly RegionReadings[],
  parts: readonly Part[],
  { signal, sameConversion }: Pick<Roles, 'signal' | 'sameConversion'> = {},
): Detection {
  const asRead = (reading: Reading): Reading =>
    sameConversion ? { ...reading, withoutLoss: reading.atLeast } : reading;
  const assays = regions.map((region) => assayOf({ ...region, readings: region.readings.map(asRead) }, parts, signal));
  const faint = faintFraction(sum(assays.map(({ markers, molecules }) => (markers.length > 0 ? molecules : 0))));
  const single = findingsOf(
    assays.flatMap(({ evidence }) => parts.map(({ role }, at) => ({ role, evidence: evidence[at] }))),
  );
  return {
    samples: findingsOf(
      parts.map(({ role }, at) => ({ role, evidence: assays.flatMap(({ evidence }) => evidence[at]) })),
    ),
    regions: assays.map(({ region, markers, molecules, calibration }, at) => ({
      region,
      marker: markers.length > 0 ? bestOf(markers, molecules, faint) : undefined,
      calibration,
      findings: single.slice(at * parts.length, (at + 1) * parts.length),
    })),
  };
}
