// The options that decide how reads are called.
import { newWords } from './memory.js';

export let minMapq = 0;
export let minBaseQuality = 0;
export let dropsDuplicates = false;
export let keepsFailed = false;
export let keepsNames = false;
/** A `UmiSource`, or a tag. */
export let umiSource = 0;
/** Bases masked at the 5' and 3' end of first reads, and then of last reads. */
export const ignoredBases = newWords(4);

export function setOptions(
  mapq: i32,
  baseQuality: i32,
  duplicates: boolean,
  failed: boolean,
  names: boolean,
  umis: i32,
): void {
  minMapq = mapq;
  minBaseQuality = baseQuality;
  dropsDuplicates = duplicates;
  keepsFailed = failed;
  keepsNames = names;
  umiSource = umis;
}
