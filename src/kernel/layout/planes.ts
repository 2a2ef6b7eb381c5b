// A plane holds one bit for each reference position: position p is bit (p & 31) of word (p >> 5).

export const enum Strand {
  Top = 0,
  Bottom = 1,
}

/*
 * The planes of the reference. Each comes as a pair, top strand first, so `PLANE + strand` picks the one that plays
 * that part for a read of that strand, and `PLANE + 1 - strand` the one that plays it for the other.
 */
export const enum Plane {
  /** C, G: the base that conversion changes. */
  Convertible = 0,
  /** T, A: the base that it becomes. */
  Converted = 2,
  /** The C, the G of a CpG. The other strand's is this strand's partner base. */
  Site = 4,
  /** Cytosines whose next base on the strand is known and not G. */
  NonCpg = 6,
  Count = 8,
}
