// What makes a detection doubtful.
import { mean, median, sum } from '../base/summaries.js';
import type { MessageLog } from '../messages/message.js';
import type { Detection, Finding } from './detect.js';
import type { Part, Role } from './roles.js';
import { LEAST_REFERENCES } from './score.js';

/** The share of reads that patterned flow cells give another sample's index, without unique dual indexes. */
const HOPPING = { least: 0.001, usual: 0.01, most: 0.03 };
/** A standard is off if its odds are wrong by this factor, and beyond its interval. */
const WRONG_ODDS = 1.5;
/** Fewer of the source's molecules in all negatives together are no background to speak of. */
const LEAST_BACKGROUND = 5;
const RARE_DISAGREEMENT = 0.001;

export interface Subject extends Part {
  name: string;
  /** In all regions. */
  fragments: number;
  /** Whether PCR copies count as molecules in most of them. */
  isUncounted: boolean;
}

function warnOfHopping({ samples, regions }: Detection, subjects: readonly Subject[], messages: MessageLog): void {
  // The source's fragments that each sample would get, if all reads hopped.
  const pool = mean(subjects.map(({ fragments }, at) => fragments * (samples[at].fraction || 0)));
  const faint = subjects.filter(
    ({ role, fragments }, at) =>
      role === 'sample' && samples[at].detected && samples[at].fraction * fragments <= HOPPING.usual * pool,
  );
  if (faint.length > 0) messages.add('hopping', { samples: faint.map(({ name }) => name), rate: HOPPING.usual });

  const markers = regions.flatMap(({ marker }) => (marker && marker.negative.readings.length > 0 ? marker : []));
  const background = median(markers.map(({ negative, positive }) => negative.mean / positive.mean));
  const rate =
    (background * mean(subjects.flatMap(({ role, fragments }) => (role === 'negative' ? fragments : [])))) / pool;
  const molecules = sum(markers.map(({ negative }) => negative.mean * negative.molecules));
  if (molecules >= LEAST_BACKGROUND && rate >= HOPPING.least && rate <= HOPPING.most)
    messages.add('hopping_in_negatives', { background, rate });
}

function isOff(known: number, { fraction, low, high }: Finding): boolean {
  const ratio = (fraction * (1 - known)) / (known * (1 - fraction));
  return (known < low || known > high) && known < 1 && Math.abs(Math.log(ratio)) > Math.log(WRONG_ODDS);
}

export function warnOfDetection(detection: Detection, subjects: readonly Subject[], messages: MessageLog): void {
  const { samples, regions } = detection;
  const named = (holds: (subject: Subject, at: number) => unknown): string[] =>
    subjects.filter(holds).map(({ name }) => name);
  const shown = (role: Role): number => named((subject, at) => subject.role === role && samples[at].regions > 0).length;

  const idle = regions.filter(({ marker }) => !marker).map(({ region }) => region);
  if (idle.length === regions.length) messages.add('no_marker');
  else {
    if (shown('positive') === 0) messages.add('source_assumed');
    if (idle.length > 0) messages.add('regions_not_markers', { regions: idle });
    if (shown('negative') < LEAST_REFERENCES)
      messages.add('few_negatives', { count: shown('negative'), least: LEAST_REFERENCES });
  }
  const wet = subjects.filter(({ role, fragments }) => role === 'water' && fragments > 0);
  if (wet.length > 0)
    messages.add('water_has_reads', {
      samples: wet.map(({ name }) => name),
      fragments: sum(wet.map(({ fragments }) => fragments)),
    });
  const listing = {
    negative_detected: named(({ role }, at) => role === 'negative' && samples[at].detected),
    regions_disagree: named(
      (_, at) => samples[at].low > 0 && samples[at].agreement < RARE_DISAGREEMENT / subjects.length,
    ),
    standards_off: named(({ known }, at) => known !== undefined && isOff(known, samples[at])),
    copies_detected: named(({ role, isUncounted }, at) => role === 'sample' && isUncounted && samples[at].detected),
  };
  for (const code of Object.keys(listing) as (keyof typeof listing)[])
    if (listing[code].length > 0) messages.add(code, { samples: listing[code] });
  const biased = regions.filter(({ calibration }) => calibration?.isHelpful).map(({ region }) => region);
  if (biased.length > 0) messages.add('bias_corrected', { regions: biased });
  warnOfHopping(detection, subjects, messages);
}
