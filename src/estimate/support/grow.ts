import { floats } from '../arrays.js';
import { PatternSet, type WeightedPattern } from '../pattern-set.js';
import { addColumn, type Column, type Member } from './columns.js';
import type { Screen } from './screen.js';
import type { Selection } from './selection.js';

const MOST_CORRECTIONS = 4;

/** Adds, in the order given, each contender whose gain exceeds its threshold. Returns how many it added. */
export function grow(selection: Selection, contenders: readonly WeightedPattern[], screen?: Screen): number {
  const { observations, source } = selection;
  const known = new PatternSet(observations.sites);
  for (const { pattern } of selection.members) known.add(pattern);
  const before = known.size;
  let nextRebalance = 0;
  for (const { pattern, frequency } of contenders) {
    if (known.find(pattern) >= 0) continue;
    if (!source.givesWholeColumns) selection.allowForLocalColumns();
    if (screen && !screen.passes(pattern)) continue;
    const member = admit(selection, { pattern, column: source.columnOf(pattern, frequency), frequency });
    if (!member || known.find(member.pattern) >= 0) continue;
    known.add(member.pattern);
    selection.add(member);
    if (selection.members.length < nextRebalance) continue;
    selection.rebalance();
    nextRebalance = 1.25 * selection.members.length;
  }
  return known.size - before;
}

/** The contender, or the consensus that it leads to, at its best frequency; undefined if it gains too little. */
function admit(selection: Selection, contender: Member): Member | undefined {
  let member = contender;
  for (let corrections = 0; ; corrections++) {
    const frequency = frequencyIfSupported(selection, member);
    if (frequency === 0) return undefined;
    member.frequency = frequency;
    if (corrections === MOST_CORRECTIONS || !selection.needsConsensus(member)) return member;
    const fitted = selection.fitted.slice();
    addColumn(member.column, frequency, fitted);
    const corrected = selection.corrected(member, fitted);
    if (!corrected) return member;
    // A rare pattern can be drawn to a common neighbour whose errors it shares; it then stands as it is.
    if (selection.nearest(corrected.pattern).distance === 0) return member;
    member = corrected;
  }
}

function frequencyIfSupported(selection: Selection, { pattern, column }: Member): number {
  const { fitted, gains, observations } = selection;
  const { completeRows, fragments, rows } = observations;
  if (selection.members.length === 0) return 1;
  const threshold = selection.thresholdFor(pattern);
  const gain = gains.best(column, fitted, fragments, 1);
  if (gain > threshold) return gains.frequency;
  // The neighbour has absorbed the pattern's fragments, so taking the frequency from there gains more: a little
  // with complete fragments, and a lot with partial ones, most of which cannot tell the two apart.
  const { member: neighbour } = selection.nearest(pattern);
  if ((rows === completeRows && gain < threshold / 2) || !column.whole || !neighbour) return 0;
  const difference: Column = { rows: column.rows, values: floats(rows), whole: true };
  addColumn(column, 1, difference.values);
  addColumn(neighbour.column, -1, difference.values);
  return gains.best(difference, fitted, 0, neighbour.frequency) > threshold ? gains.frequency : 0;
}
