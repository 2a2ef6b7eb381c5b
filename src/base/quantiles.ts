/** Numbers from 0 to 1 that stay evenly spread however many are taken: the multiples of the golden ratio. */
export const evenShare = (index: number): number => (0.5 + 0.6180339887498949 * index) % 1;

/** Gives, for a share from 0 to 1, the index of the weight in which that share of their sum falls. */
export function quantilesOf(weights: ArrayLike<number>): (share: number) => number {
  let total = 0;
  const cumulative: number[] = [];
  for (let at = 0; at < weights.length; at++) cumulative.push((total += weights[at]));
  return (share) => {
    let low = 0;
    let high = cumulative.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > share * total) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}
