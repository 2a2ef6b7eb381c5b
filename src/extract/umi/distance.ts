import { sum } from '../../base/summaries.js';

export const SEPARATOR = /[^a-z]/i;

/** Levenshtein's, except that one may run on: a UMI is cut to its length, so an edit also changes its last base. */
function partDistance(a: string, b: string, most: number): number {
  const row = Array.from({ length: b.length + 1 }, (_, at) => at);
  let best = b.length;
  for (let line = 1; line <= a.length; line++) {
    let diagonal = row[0]++;
    let least = row[0];
    for (let at = 1; at <= b.length; at++) {
      const cost = Math.min(diagonal + Number(a[line - 1] !== b[at - 1]), row[at] + 1, row[at - 1] + 1);
      diagonal = row[at];
      row[at] = cost;
      least = Math.min(least, cost);
    }
    best = Math.min(best, line === a.length ? least : row[b.length]);
    if (least > most) break;
  }
  return Math.max(best, Math.abs(a.length - b.length));
}

/** The edits between two UMIs, part by part; any number above `most` if there are more. */
export function editsBetween(a: string, b: string, most: number): number {
  const [first, second] = [a.split(SEPARATOR), b.split(SEPARATOR)];
  if (first.length !== second.length) return Infinity;
  return sum(first.map((part, at) => partDistance(part, second[at], most)));
}
