/** The 97.5th percentile of the standard normal distribution. */
export const Z_95 = 1.959963984540054;

/** Wilson's 95% score interval for a share seen in `size` independent trials, which need not be a whole number. */
export function wilsonInterval(share: number, size: number): [low: number, high: number] {
  if (size === 0) return [0, 1];
  const centre = share + Z_95 ** 2 / (2 * size);
  const reach = Z_95 * Math.sqrt((share * (1 - share)) / size + (Z_95 / (2 * size)) ** 2);
  const scale = 1 + Z_95 ** 2 / size;
  // Rounding may put an end just past the share, or just outside 0 to 1.
  return [
    Math.max(0, Math.min((centre - reach) / scale, share)),
    Math.min(1, Math.max((centre + reach) / scale, share)),
  ];
}
