/** The q-values of Benjamini and Hochberg (1995). A p-value of NaN is no test, and stays NaN. */
export function qValues(pValues: readonly number[]): number[] {
  const tested = [...pValues.keys()].filter((at) => !Number.isNaN(pValues[at])).sort((a, b) => pValues[a] - pValues[b]);
  const adjusted = pValues.map(() => NaN);
  for (let rank = tested.length, least = 1; rank > 0; rank--) {
    least = Math.min(least, (pValues[tested[rank - 1]] * tested.length) / rank);
    adjusted[tested[rank - 1]] = least;
  }
  return adjusted;
}

/** The p-value of Simes (1986) for any of some tests, which is their least q-value. NaN if one of them is. */
export const simes = (pValues: readonly number[]): number => Math.min(...qValues(pValues));
