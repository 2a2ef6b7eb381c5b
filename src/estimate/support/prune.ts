import { addColumn, type Member } from './columns.js';
import { LINEAR_BELOW } from './gain.js';
import type { Selection } from './selection.js';
import { MOST_EXACT_MEMBERS, variancesOf } from './variances.js';

/** A member whose variance the others raise by less than this factor can be judged without refitting them. */
const LEAST_ENTANGLEMENT = 1.02;
/** Entries visited in refits without one member, roughly, after which the rest are judged without a refit. */
const REFIT_WORK = 2e8;

/** Removes, rarest first, each member whose loss would cost less than its threshold. */
export function prune(selection: Selection): void {
  while (removeRedundant(selection))
    selection.replace(selection.refitted(selection.members.filter(({ frequency }) => frequency > 0)));
  let budget = REFIT_WORK;
  const cleared = new Set<Int32Array>();
  while (selection.members.length > 1 && selection.members.length <= MOST_EXACT_MEMBERS) {
    const { members, fitted, observations } = selection;
    const { joint, alone } = variancesOf(observations, members, fitted);
    // Wald's statistic understates the loss, so a member that passes it needs no refit.
    const doubtful = members.filter(
      (member, index) =>
        !cleared.has(member.pattern) &&
        joint[index] > LEAST_ENTANGLEMENT * alone[index] &&
        member.frequency ** 2 / (2 * joint[index]) < selection.thresholdFor(member.pattern, member),
    );
    const removed = rarestFirst(doubtful).some((member) => {
      cleared.add(member.pattern);
      budget -= members.length * observations.rows;
      return budget > 0 && removeAfterRefit(selection, member);
    });
    if (!removed) return;
  }
}

const rarestFirst = (members: readonly Member[]): Member[] => members.toSorted((a, b) => a.frequency - b.frequency);

/** Sets to 0 the members that cost too little even with no refit, which can only overstate the loss. */
function removeRedundant(selection: Selection): boolean {
  let removed = false;
  for (const member of rarestFirst(selection.members)) {
    if (!(lossWithout(selection, member) < selection.thresholdFor(member.pattern, member))) continue;
    addColumn(member.column, -member.frequency, selection.fitted);
    member.frequency = 0;
    removed = true;
  }
  return removed;
}

function lossWithout({ fitted, observations }: Selection, { column: { rows, values }, frequency }: Member): number {
  const { counts, fragments } = observations;
  let loss = -fragments * frequency;
  for (let at = 0; at < rows.length; at++) {
    if (values[at] === 0) continue;
    const part = (frequency * values[at]) / fitted[rows[at]];
    // Within rounding of 1, the rest of φ is unknown, and the member is all that explains the row.
    if (part > 1 - 1e-12) return Infinity;
    loss += counts[rows[at]] * (part < LINEAR_BELOW ? part : -Math.log1p(-part));
  }
  return loss;
}

function removeAfterRefit(selection: Selection, member: Member): boolean {
  const { counts, rows } = selection.observations;
  const rest = selection.refitted(selection.members.filter((other) => other !== member));
  const fitted = selection.fittedBy(rest);
  let loss = 0;
  for (let row = 0; row < rows; row++) {
    if (selection.fitted[row] > 0) loss += counts[row] * Math.log(selection.fitted[row] / fitted[row]);
  }
  if (!(loss < selection.thresholdFor(member.pattern, member))) return false;
  selection.replace(rest);
  return true;
}
