import type { Contig, Span } from '../formats/coordinates.js';
import { Plane } from '../kernel/layout/planes.js';
import type { Snv } from './alleles/snv.js';

/** A region, or a control contig. */
export interface Target extends Span {
  name: string;
  /** As the BED spells it. */
  chrom: string;
  /** Its row among the BED's regions, or a `ControlOrder`. */
  order: number;
  insertStart: number;
  insertEnd: number;
  /** Nothing says where its primers end, so the insert is the whole region and may hold them. */
  primersUnknown: boolean;
  /** `Strand.Top` or `Strand.Bottom` where the BED gives one, else -1. It only breaks ties. */
  strand: number;
  /** Word w of the reference at this target is row `planeBase + w` of the planes. */
  planeBase: number;
  /** Position of the C of each CpG that lies wholly inside the insert. */
  sites: number[];
  /** The listed variants that lie in it. */
  snvs: Snv[];
  /** Those of `sites` that a listed variant of any other kind changes. */
  alteredSites: number[];
}

/** A stretch of reference around targets, from one word boundary to another. */
export interface Segment extends Span {
  planeBase: number;
}

/** The regions and the reference around them, in a form that is cheap to hand to a worker. */
export interface Panel {
  contigs: Contig[];
  /** Sorted by position. */
  targets: Target[];
  /** The listed variants of all regions, sorted. */
  snvs: Snv[];
  /** Sorted and disjoint. */
  segments: Segment[];
  /** Where a read must lie to matter. Sorted and disjoint. */
  nearby: Span[];
  /** `Plane.Count` words a row. An excluded position, like an N, is in no plane. */
  planes: Int32Array;
}

export const enum ControlOrder {
  Unmethylated = -1,
  Methylated = -2,
}

export const isControl = (target: Target): boolean => target.order < 0;
export const isMethylatedControl = (target: Target): boolean => target.order === ControlOrder.Methylated;

/** Whether the reference at `position` of a target is in `plane`. */
export function inPlane(planes: Int32Array, target: Target, plane: number, position: number): boolean {
  return ((planes[(target.planeBase + (position >> 5)) * Plane.Count + plane] >>> position) & 1) === 1;
}
