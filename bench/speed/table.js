// The benchmark's table. A ratio is taken within each round, and then its median over the rounds.
import { median } from '../../dist/base/summaries.js';

export const HEADER = '| work | time | peak memory | measured | target |\n|---|---|---|---|---|';

/** The median of what `pick` gives for each round, and its range. */
export function spread(rounds, pick, unit) {
  const values = rounds.map(pick);
  const middle = median(values);
  const shown = (value) => value.toFixed([10, 100].filter((bound) => Math.abs(middle) < bound).length);
  const range = values.length > 1 ? ` (${shown(Math.min(...values))}–${shown(Math.max(...values))})` : '';
  return `${shown(middle)}${unit}${range}`;
}

/** How many times its baseline's the job's `measure` is. */
export const ratio = (rounds, measure = 'seconds') =>
  spread(rounds, ({ ours, base }) => ours[measure] / base[measure], '×');

export function row(work, rounds, figure, target) {
  const time = spread(rounds, ({ ours }) => ours.seconds, ' s');
  const memory = rounds[0].ours.megabytes === undefined ? '' : spread(rounds, ({ ours }) => ours.megabytes, ' MB');
  const change =
    rounds[0].other && `${spread(rounds, ({ ours, other }) => ours.seconds / other.seconds, '×')} the other build`;
  console.log(`| ${work} | ${time} | ${memory} | ${[figure, change].filter(Boolean).join('; ')} | ${target} |`);
}
