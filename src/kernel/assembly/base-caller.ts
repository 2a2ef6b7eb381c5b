// Compares the record with the reference: `loadBases`, then `decideStrand`, then `writeCalls`.
import { Cigar, Flag } from '../layout/bam.js';
import { Miss, ReadFlag } from '../layout/compact-read.js';
import { Plane, Strand } from '../layout/planes.js';
import { addAlleles } from './alleles.js';
import { darkTail } from './dark-tail.js';
import { WordList } from './memory.js';
import * as read from './read-planes.js';
import * as tags from './read-tags.js';
import * as record from './record.js';
import * as reference from './reference-rows.js';
import { reverseComplement } from './reverse-complement.js';
import { ignoredBases } from './settings.js';
import * as notes from './site-notes.js';

/** Fewer conversions of the other strand than this could be sequencing errors or variants. */
const CONTRADICTING_CONVERSIONS = 3;
/** Conversions aside, a read differs from its genome at a few percent of bases, and from other sequence at over 60%. */
const MOST_MISMATCHES = 0.3;
const LEAST_MISMATCHES = 8;

/** Whether the record ends in a dark tail, which is then left out. */
export function loadBases(): boolean {
  reference.moveToRecord();
  if (reference.words === 0) return false;
  fill();
  if (tags.mayBeAsSequenced) turnToReference();
  const tail = darkTail(isReversed());
  if (tail === 0) return false;
  // The base before the run goes too. It is no G, so to keep it would favour one state.
  if (isReversed()) read.fill(max(read.from, tail + 1), read.to);
  else read.fill(read.from, min(read.to, record.length - tail - 1));
  return true;
}

/** 1 if the record was sequenced against the reference's direction, else 0. */
export function isReversed(): i32 {
  return tags.reversed >= 0 ? tags.reversed : record.flag & Flag.Reverse ? 1 : 0;
}

function turnToReference(): void {
  // Files of several versions can be merged, and headers are lost, so each read shows which way round it is stored.
  const asStored = countDifferences();
  if (asStored < CONTRADICTING_CONVERSIONS) return;
  reverseComplement();
  fill();
  if (countDifferences() < asStored) return;
  reverseComplement();
  fill();
}

/** The strand, with `ReadFlag.Guessed` or `ReadFlag.Contradicted` where they apply; -1 if the read is not from here. */
export function decideStrand(): i32 {
  const tagged = tags.strand;
  const differences = countDifferences();
  // A read that is all but free of differences from its tagged strand cannot contradict the tag.
  if (tagged >= 0 && differences < CONTRADICTING_CONVERSIONS) return tagged;
  const top = countConversions(Strand.Top);
  const bottom = countConversions(Strand.Bottom);
  const mismatches = differences - (tagged === Strand.Top ? 0 : top) - (tagged === Strand.Bottom ? 0 : bottom);
  if (mismatches >= LEAST_MISMATCHES && <f64>mismatches > MOST_MISMATCHES * read.bases) return -1;
  const shown: i32 = top > bottom ? Strand.Top : bottom > top ? Strand.Bottom : -1;
  if (tagged >= 0) {
    const strong = max(top, bottom) >= CONTRADICTING_CONVERSIONS;
    return strong && shown === 1 - tagged ? tagged | ReadFlag.Contradicted : tagged;
  }
  if (shown >= 0) return abs(top - bottom) > 1 ? shown : shown | ReadFlag.Guessed;
  const agree = ((record.flag & Flag.Reverse) === 0) === ((record.flag & Flag.Last) === 0);
  return ReadFlag.Guessed | (agree ? Strand.Top : Strand.Bottom);
}

/** Appends the two planes of a compact read, and its notes. Gives `ReadFlag.Noted` or 0. */
export function writeCalls(strand: i32, output: WordList): i32 {
  const words = reference.words;
  if (words === 0) return 0;
  notes.reset();
  const outAt = output.extend(2 * words);
  const other = 1 - strand;
  for (let index = 0; index < words; index++) {
    const known = reference.row(index);
    const seen = read.row(index);
    const partnerBase = seen[Plane.Convertible + other];
    // A cytosine that the read shows in a CpG, though the reference does not, may be methylated.
    const inNewCpg =
      strand === Strand.Top
        ? (partnerBase >>> 1) | (read.row(index + 1)[Plane.Convertible + other] << 31)
        : (partnerBase << 1) | (read.row(index - 1)[Plane.Convertible + other] >>> 31);
    const sites = known[Plane.Site + strand];
    const informative = sites | (known[Plane.NonCpg + strand] & ~inNewCpg) | known[Plane.Converted + strand];
    const partners = known[Plane.Site + other];
    const kept = seen[Plane.Convertible + strand];
    const converted = seen[Plane.Converted + strand];
    const neither = seen[Plane.Converted + other];
    output.words[outAt + 2 * index] = (kept & informative) | ((kept | converted | neither) & partners);
    output.words[outAt + 2 * index + 1] = (converted & informative) | (partnerBase & partners);
    const changed = (partnerBase | neither) & sites;
    if (changed !== 0) notes.addMisses(index, changed, Miss.OtherBase, output);
  }
  if (read.stretches.length > read.Stretch.Count) notes.addGaps(strand, output, outAt);
  if (record.cigarLength > 1) notes.addClips(strand, output);
  notes.addQualities(strand, output);
  return addAlleles(strand, output) || notes.hasMisses ? ReadFlag.Noted : 0;
}

function fill(): void {
  const mate = record.flag & Flag.Paired && record.flag & Flag.Last ? 2 : 0;
  const reversed = isReversed();
  read.fill(
    masked(ignoredBases[mate + reversed], 0),
    record.length - masked(ignoredBases[mate + 1 - reversed], record.cigarLength - 1),
  );
}

/** At the end where the CIGAR has operation number `index`. Hard-clipped bases were sequenced too, and count as ignored. */
function masked(ignored: i32, index: i32): i32 {
  const operation = record.operation(index);
  return min(max(0, ignored - ((operation & 15) === Cigar.HardClip ? operation >>> 4 : 0)), record.length);
}

/** Bases that differ from the reference, other than by conversion of the tagged strand. Resolves `=` too. */
function countDifferences(): i32 {
  const topMask = tags.strand === Strand.Top ? -1 : 0;
  const bottomMask = tags.strand === Strand.Bottom ? -1 : 0;
  let differences = 0;
  for (let index = 0, words = reference.words; index < words; index++) {
    const known = reference.row(index);
    const seen = read.row(index);
    const sameAsReference = seen[0] & seen[1];
    for (let plane = 0; sameAsReference !== 0 && plane < read.READ_PLANES; plane++)
      seen[plane] &= ~sameAsReference | known[plane];
    const c = known[0];
    const g = known[1];
    const t = known[2];
    const a = known[3];
    const unexplained =
      (seen[0] & ~c) | (seen[1] & ~g) | (seen[2] & ~(t | (c & topMask))) | (seen[3] & ~(a | (g & bottomMask)));
    differences += popcnt(unexplained & (c | g | t | a));
  }
  return differences;
}

function countConversions(strand: i32): i32 {
  let count = 0;
  for (let index = 0; index < reference.words; index++)
    count += popcnt(read.row(index)[Plane.Converted + strand] & reference.row(index)[Plane.Convertible + strand]);
  return count;
}
