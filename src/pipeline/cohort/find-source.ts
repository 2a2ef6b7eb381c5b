// Looks for the source's molecules once every region has its readings, and writes the tables of that.
import { median } from '../../base/summaries.js';
import { detect, type Finding, type RegionAssay } from '../../detect/detect.js';
import type { RegionReadings } from '../../detect/readings.js';
import type { Roles } from '../../detect/roles.js';
import { warnOfDetection, type Subject } from '../../detect/warnings.js';
import type { MessageLog } from '../../messages/message.js';
import { ASSAY, DETECTIONS, FRACTIONS, type AssayRow, type DetectionRows } from '../../output/detection-tables.js';
import type { ResultSet } from '../../output/result-set.js';
import type { CohortSurvey } from './survey.js';

const cellsOf = ({ name, role }: Subject, { fraction, low, high, p, q, detected, limit, molecules }: Finding) => ({
  sample: name,
  role,
  fraction,
  fraction_low: low,
  fraction_high: high,
  p,
  q,
  detected,
  limit,
  molecules,
});

function noteOf({ role }: Subject, { regions, p }: Finding): string | undefined {
  if (role === 'water') return 'water is only checked for reads';
  if (regions === 0) return 'no estimate in a region that tells the source';
  return Number.isNaN(p) ? 'too few negatives for a test' : undefined;
}

function assayRow({ region, marker, calibration, findings }: RegionAssay): AssayRow {
  const [negative, positive] = [marker?.negative, marker?.positive].map((each) =>
    each?.readings.length ? each.mean : NaN,
  );
  return {
    region,
    signal: marker && (marker.isAbove ? 'methylated' : 'unmethylated'),
    cut: marker ? marker.level - Number(!marker.isAbove) : NaN,
    negative_signal: negative,
    positive_signal: positive,
    limit: median(findings.map(({ limit }) => limit)),
    bias: calibration?.factor ?? NaN,
    bias_low: calibration?.low ?? NaN,
    bias_high: calibration?.high ?? NaN,
    bias_corrected: calibration?.isHelpful ?? false,
  };
}

/** The cohort's samples, and then those of the sheet that it lacks. */
function subjectsOf({ bySample }: Roles, { samples, totals }: CohortSurvey): Subject[] {
  const names = new Set([...samples.map(({ name }) => name), ...bySample.keys()]);
  return Array.from(names, (name, at) => ({
    name,
    ...(bySample.get(name) ?? { role: 'sample' }),
    ...(totals.at(at) ?? { fragments: 0, isUncounted: false }),
  }));
}

export async function findSource(
  results: ResultSet,
  roles: Roles,
  survey: CohortSurvey,
  readings: readonly RegionReadings[],
  messages: MessageLog,
): Promise<DetectionRows> {
  const subjects = subjectsOf(roles, survey);
  const detection = detect(readings, subjects, roles);
  warnOfDetection(detection, subjects, messages);
  const fractions = subjects.map((subject, at) => {
    const finding = detection.samples[at];
    const { regions } = finding;
    return {
      ...cellsOf(subject, finding),
      regions,
      known_fraction: subject.known ?? NaN,
      note: noteOf(subject, finding),
    };
  });
  const detections = subjects.flatMap((subject, at) =>
    detection.regions.map(({ region, findings }) => ({ region, ...cellsOf(subject, findings[at]) })),
  );
  const assay = detection.regions.map(assayRow);
  await results.writeTable(FRACTIONS, [FRACTIONS.formatAll(fractions)]);
  await results.writeTable(
    DETECTIONS,
    detections.map((row) => DETECTIONS.format(row)),
  );
  await results.writeTable(ASSAY, [ASSAY.formatAll(assay)]);
  return { fractions, detections, assay };
}
