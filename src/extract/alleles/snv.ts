import type { Span } from '../../formats/coordinates.js';
import { Strand } from '../../kernel/layout/planes.js';

/** A single-base variant. */
export interface Snv extends Span {
  ref: string;
  alt: string;
  /** The copies of `alt` in the sample's genotype, as a share; NaN where that is not given. */
  altShare: number;
  /** Whether another pair of alleles is read at this position, or the sample has two that are not the reference's. */
  isMultiallelic: boolean;
}

/** The bases that `base` may be read as: a cytosine of the converted strand reads as either. */
export const readAs = (base: string, strand: number): string =>
  strand === Strand.Top ? base.replace('C', 'CT') : base.replace('G', 'GA');

export const isReadable = ({ ref, alt }: Snv, strand: number): boolean =>
  ![...readAs(ref, strand)].some((base) => readAs(alt, strand).includes(base));
