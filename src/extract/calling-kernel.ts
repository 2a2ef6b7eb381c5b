// Gives a kernel the panel and the settings.
import { LIMITS } from '../base/limits.js';
import { refuseRecord } from '../formats/alignments/record.js';
import type { Span } from '../formats/coordinates.js';
import { Kernel } from '../kernel/kernel.js';
import { ReadFlag } from '../kernel/layout/compact-read.js';
import { AlleleBit, Counter, UmiSource } from '../kernel/layout/interface.js';
import { Plane, Strand } from '../kernel/layout/planes.js';
import { isReadable, readAs, type Snv } from './alleles/snv.js';
import { REGION_DROPS, type Counters } from './counters.js';
import type { Panel } from './panel.js';
import type { ExtractSettings } from './settings.js';

export const COUNTER_NAMES = Object.values({
  [Counter.Unmapped]: 'unmapped',
  [Counter.OffTarget]: 'off_target',
  [Counter.Secondary]: 'secondary',
  [Counter.Supplementary]: 'supplementary',
  [Counter.QualityFailed]: 'qc_failed',
  [Counter.Duplicate]: 'duplicate',
  [Counter.LowMappingQuality]: 'low_mapq',
  [Counter.NoSequence]: 'no_sequence',
  [Counter.ReferenceMismatch]: 'reference_mismatch',
  [Counter.FlaggedDuplicate]: 'flaggedDuplicate',
  [Counter.Untagged]: 'untagged',
  [Counter.WithModifications]: 'withModifications',
  [Counter.WithUmiTag]: 'withUmiTag',
  [Counter.DarkTail]: 'darkTails',
} satisfies Record<Exclude<Counter, Counter.Count>, keyof Counters>);

/** The order of a read's planes. */
const BASES = 'CGTA';
/** What the kernel holds for a span in its tables, at most. */
const SPAN_BYTES = 20;

function alleleBits(snv: Snv): number {
  let bits = 0;
  for (const strand of [Strand.Top, Strand.Bottom].filter((strand) => isReadable(snv, strand))) {
    [snv.ref, snv.alt].forEach((own, allele) => {
      for (const base of readAs(own, strand))
        bits |= 1 << (strand * AlleleBit.Strand + BASES.indexOf(base) * AlleleBit.Plane + allele * AlleleBit.Allele);
    });
  }
  return bits;
}

function umiSource({ umi }: ExtractSettings): number {
  if (umi === undefined) return UmiSource.None;
  return umi === 'name' ? UmiSource.Name : Buffer.from(umi).readUInt16LE();
}

export function callingKernel(panel: Panel, settings: ExtractSettings, lanes: number): Kernel {
  const { nearby, planes, segments } = panel;
  const snvs = panel.snvs.filter(({ isMultiallelic }) => !isMultiallelic);
  const loadSegment = (index: number): void => {
    const { start, end, planeBase } = segments[index];
    const [from, to] = [planeBase + (start >> 5), planeBase + Math.ceil(end / 32)].map((row) => row * Plane.Count);
    kernel.words(planesAt, planes.length).set(planes.subarray(from, to), from);
  };
  const heldBytes = planes.byteLength + SPAN_BYTES * (segments.length + nearby.length + snvs.length);
  const kernel = new Kernel({ refuse: refuseRecord, loadSegment }, heldBytes);
  const { exports } = kernel;
  const table = <T extends Span>(spans: readonly T[], valueOf: (span: T) => number): number =>
    kernel.place(spans.flatMap((span) => [span.contig, span.start, span.end, valueOf(span)]));

  const planesAt = exports.allocate(planes.byteLength);
  exports.setReference(
    planesAt,
    table(segments, ({ planeBase }) => planeBase),
    segments.length,
    LIMITS.spanBases,
  );
  exports.setVariants(table(snvs, alleleBits), snvs.length);
  exports.setLanes(
    lanes,
    table(nearby, () => 0),
    nearby.length,
  );
  const { minMapq, minBaseQuality, dropDuplicates, keepQcFailed, fragments, ignoreR1, ignoreR2 } = settings;
  exports.setOptions(minMapq, minBaseQuality, dropDuplicates, keepQcFailed, fragments, umiSource(settings));
  kernel.words(exports.ignoredBases.value, 4).set([...ignoreR1, ...ignoreR2]);
  kernel
    .words(exports.dropFlags.value, Counter.Count)
    .set(
      COUNTER_NAMES.map((name) => (REGION_DROPS.findIndex((reason) => reason === name) + 1) << ReadFlag.DroppedShift),
    );
  return kernel;
}
