// The kernel's functions and variables, as assembly/index.ts exports them. Addresses are in bytes.

interface Variable {
  readonly value: number;
}

/** The fields of the record in hand. */
type RecordField = 'contig' | 'start' | 'end' | 'flag' | 'mateContig' | 'mateStart' | 'nameAt' | 'nameLength';

export interface KernelExports extends Record<RecordField, Variable> {
  allocate(bytes: number): number;

  blockAt: Variable;
  recordSpace(bytes: number): number;
  inflateBlock(bytes: number, outputAt: number): number;

  startRecords(from: number, to: number, contigs: number, mostRecordBytes: number): void;
  nextRecord(): number;
  nextAt: Variable;
  earlier: Variable;

  setOptions(
    minMapq: number,
    minBaseQuality: number,
    dropsDuplicates: boolean,
    keepsFailed: boolean,
    keepsNames: boolean,
    umis: number,
  ): void;
  setReference(planesAt: number, segmentsAt: number, segments: number, mostAlignedBases: number): void;
  setVariants(spansAt: number, spans: number): void;
  setLanes(lanes: number, spansAt: number, spans: number): void;
  ignoredBases: Variable;
  dropFlags: Variable;

  callRecords(): number;
  laneAt(lane: number): number;
  laneLength(lane: number): number;
  counters: Variable;
  ends: Variable;
  isSorted: Variable;
  withoutUmiAt: Variable;
  withUmiAt: Variable;
  firstUmiAt: Variable;
}
