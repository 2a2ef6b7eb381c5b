import betainc from '@stdlib/math-base-special-betainc';

/** P(F > statistic). */
export function fTail(statistic: number, numerator: number, denominator: number): number {
  return betainc(denominator / (denominator + numerator * statistic), denominator / 2, numerator / 2, true, false);
}

/** P(|T| > |statistic|). */
export const tTails = (statistic: number, freedom: number): number => fTail(statistic ** 2, 1, freedom);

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

/** The half-width of a 95% interval, in standard errors. */
export const tCritical = (freedom: number): number => solveFalling((t) => tTails(t, freedom), 0.05);
