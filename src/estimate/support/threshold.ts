/**
 * The log-likelihood gain that a pattern needs, by its Hamming distance d to the nearest other member:
 * log(C(n, d) · d · (d + 1) / α). It shares α among the C(n, d) patterns at each distance, and among the distances
 * in proportion to 1 / (d (d + 1)), which sums to less than 1.
 */
export function gainThresholds(sites: number, alpha: number): Float64Array {
  const thresholds = new Float64Array(sites + 1);
  thresholds[0] = Infinity;
  for (let distance = 1, logChoices = 0; distance <= sites; distance++) {
    logChoices += Math.log((sites - distance + 1) / distance);
    thresholds[distance] = logChoices + Math.log((distance * (distance + 1)) / alpha);
  }
  return thresholds;
}
