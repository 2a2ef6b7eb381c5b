// What each ALT of a VCF record does to the reference, by sections 1.6.1, 3 and 5.4 of VCF 4.5.

/** It replaces the reference's [start, end), which leaves out the padding. An empty stretch lies between two bases. */
export interface Alt {
  /**
   * `none` stands for no allele, and `unspecified` for any that is not listed. A `substitution` has as many `bases` as
   * it replaces. An `unbounded` allele is symbolic, and does not say where it ends.
   */
  kind: 'none' | 'unspecified' | 'substitution' | 'other' | 'unbounded';
  start: number;
  end: number;
  bases?: string;
}

/** samtools once wrote <X> for <*>. */
const UNSPECIFIED = /^<(\*|NON_REF|X)>$/;
const AMBIGUOUS_BASE = /^<([RYSWKMBDHVN])>$/;
/** Their SVLEN is not of the reference, and callers put the mate's position in the END of a translocation. */
const JUNCTION_TYPE = /^<?(INS|BND|TRA|CTX)\b/;
/** These say for themselves what they are, whatever SVTYPE says of the record. */
const SPAN_TYPE = /^<(DEL|DUP|INV|CN)/;

const valuesOf = (info: string, key: string): string[] =>
  new RegExp(`(?:^|;)${key}=([^;]*)`).exec(info)?.[1].split(',') ?? [];

/** Shared bases go from the right first, which puts an indel in a repeat at its left, where aligners put the gap. */
function spelled(position: number, ref: string, alt: string): Alt {
  const shorter = Math.min(ref.length, alt.length);
  let [left, right] = [0, 0];
  const trimRight = (most: number): void => {
    while (right < most && ref.at(-1 - right) === alt.at(-1 - right)) right++;
  };
  trimRight(shorter - 1);
  while (left + right < shorter && ref[left] === alt[left]) left++;
  // The padding follows a change at a contig's first base.
  trimRight(shorter - left);
  const [start, end] = [position + left, position + ref.length - right];
  if (ref.length !== alt.length) return { kind: 'other', start, end };
  return { kind: start < end ? 'substitution' : 'none', start, end, bases: alt.slice(left, alt.length - right) };
}

/** POS is the base before it. */
function symbolic(position: number, ref: string, alt: string, index: number, info: string): Alt {
  const start = position + 1;
  const types = SPAN_TYPE.test(alt) ? [] : [alt, ...valuesOf(info, 'SVTYPE')];
  if (types.some((type) => JUNCTION_TYPE.test(type))) return { kind: 'other', start, end: start };
  const lengths = valuesOf(info, 'SVLEN').map((value) => Math.abs(Number(value)));
  // Before VCF 4.4, one SVLEN could serve several alleles, and that of an inversion was 0.
  const length = [
    lengths[index],
    Number(valuesOf(info, 'END')[0]) - start,
    lengths.length === 1 ? lengths[0] : NaN,
    ref.length - 1,
  ].find((bases) => Number.isInteger(bases) && bases > 0);
  return { kind: length === undefined ? 'unbounded' : 'other', start, end: start + (length ?? 0) };
}

/** `position` is 0-based and `ref` in upper case; `column` is ALT as it is written. */
export function parseAlts(position: number, ref: string, column: string, info: string): Alt[] {
  const end = position + ref.length;
  return column
    .toUpperCase()
    .split(',')
    .map((alt, index): Alt => {
      if (alt === '.') return { kind: 'none', start: position, end };
      if (UNSPECIFIED.test(alt)) return { kind: 'unspecified', start: position, end };
      // The deletion that overlaps has a record of its own, which may be missing. It surely takes the first base.
      if (alt === '*') return { kind: 'other', start: position, end: position + 1 };
      // A breakend joins other sequence on the side where it is written.
      if (/^[[\].]/.test(alt)) return { kind: 'other', start: position, end: position };
      if (/[[\].]$/.test(alt)) return { kind: 'other', start: end, end };
      const bases = alt.replace(AMBIGUOUS_BASE, '$1');
      return bases.startsWith('<') ? symbolic(position, ref, alt, index, info) : spelled(position, ref, bases);
    });
}
