import type { Observations } from '../observations.js';
import { Cholesky } from '../solver/cholesky.js';
import type { Member } from './columns.js';

/** Up to this many members, the information matrix is inverted exactly. */
export const MOST_EXACT_MEMBERS = 200;

export interface Variances {
  /** The diagonal of the inverse of the observed information I = Σ y a aᵀ / φ², with Σθ left free. */
  joint: Float64Array;
  /** 1 / I_kk: the variance if the other frequencies were known. */
  alone: Float64Array;
}

export function variancesOf({ counts }: Observations, members: readonly Member[], fitted: Float64Array): Variances {
  const alone = new Float64Array(members.length);
  members.forEach(({ column: { rows, values } }, member) => {
    let information = 0;
    for (let at = 0; at < rows.length; at++) information += counts[rows[at]] * (values[at] / fitted[rows[at]]) ** 2;
    alone[member] = 1 / information;
  });
  const exact = members.length <= MOST_EXACT_MEMBERS;
  return { alone, joint: exact ? invert(counts, members, fitted) : approximate(counts, members, fitted, alone) };
}

function invert(counts: Float64Array, members: readonly Member[], fitted: Float64Array): Float64Array {
  const factor = new Cholesky();
  const weighted = new Float64Array(fitted.length);
  members.forEach(({ column }, member) => {
    weighted.fill(0);
    for (let at = 0; at < column.rows.length; at++) {
      const row = column.rows[at];
      weighted[row] = (counts[row] * (column.values[at] / fitted[row])) / fitted[row];
    }
    const entries = new Float64Array(member + 1);
    for (let other = 0; other <= member; other++) {
      const { rows, values } = members[other].column;
      let sum = 0;
      for (let at = 0; at < rows.length; at++) sum += values[at] * weighted[rows[at]];
      entries[other] = sum;
    }
    factor.append(entries);
  });
  return factor.inverseDiagonal();
}

/** Discounts each row's information about a member by the leverage that the other members have on that row. */
function approximate(
  counts: Float64Array,
  members: readonly Member[],
  fitted: Float64Array,
  alone: Float64Array,
): Float64Array {
  const leverage = new Float64Array(fitted.length);
  const leverageOf = (member: number, at: number): number => {
    const { rows, values } = members[member].column;
    return counts[rows[at]] * (values[at] / fitted[rows[at]]) ** 2 * alone[member];
  };
  members.forEach(({ column: { rows } }, member) => {
    for (let at = 0; at < rows.length; at++) leverage[rows[at]] += leverageOf(member, at);
  });
  return alone.map((variance, member) => {
    const { rows } = members[member].column;
    let kept = 0;
    for (let at = 0; at < rows.length; at++) {
      const own = leverageOf(member, at);
      kept += own * Math.max(1 - (leverage[rows[at]] - own), 0);
    }
    return variance / kept;
  });
}
