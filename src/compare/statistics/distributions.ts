import betainc from '@stdlib/math-base-special-betainc';

/** P(F > statistic). */
export function fTail(statistic: number, numerator: number, denominator: number): number {
  return betainc(denominator / (denominator + numerator * statistic), denominator / 2, numerator / 2, true, false);
}

/** P(|T| > |statistic|). */
export const tTails = (statistic: number, freedom: number): number => fTail(statistic ** 2, 1, freedom);

/** P(Y ≥ count), for a Poisson count whose `mean` has a gamma distribution with `variance`. It need not be whole. */
export const countTail = (count: number, mean: number, variance: number): number =>
  count > 0 ? betainc(variance / (mean + variance), count, mean ** 2 / variance, true, false) : 1;

/** Where a falling function of a positive number reaches `target`, by bisection of the logarithm. */
export function solveFalling(falling: (x: number) => number, target: number): number {
  let [low, high] = [1e-6, 1e9];
  while (high / low > 1 + 1e-9) {
    const middle = Math.sqrt(low * high);
    if (falling(middle) > target) low = middle;
    else high = middle;
  }
  return low;
}

/** The half-width of a 95% interval, in standard errors. On logarithmic scales the tail is nearly straight, so secants find it. */
export function tCritical(freedom: number): number {
  const pointAt = (log: number) => ({ log, miss: Math.log(tTails(Math.exp(log), freedom) / 0.05) });
  let [last, next] = [pointAt(Math.log(1.9)), pointAt(Math.log(2.5))];
  while (Math.abs(next.miss) > 1e-10 && Math.abs(next.log - last.log) > 1e-12) {
    [last, next] = [next, pointAt(next.log - (next.miss * (next.log - last.log)) / (next.miss - last.miss))];
  }
  return Math.exp(next.log);
}
