export const MISSING = 'NA';

const SCALES = [1e6, 1e7, 1e8, 1e9, 1e10, 1e11];
const LEADS = SCALES.map((_, zeros) => `0.${'0'.repeat(zeros)}`);

/** Six significant digits, without trailing zeros. */
export function formatNumber(value: number): string {
  if (value === 0) return '0';
  if (!Number.isFinite(value)) return MISSING;
  // Nearly all values are frequencies, and integer arithmetic writes those several times faster than toPrecision.
  for (let zeros = 0; zeros < SCALES.length && value < 1; zeros++) {
    const scaled = value * SCALES[zeros];
    if (scaled < 1e5) continue;
    let digits = Math.round(scaled) | 0;
    if (digits >= 1e6 || Math.abs(digits - scaled) > 0.499) break;
    while (digits % 10 === 0) digits = (digits / 10) | 0;
    return LEADS[zeros] + digits;
  }
  return String(Number(value.toPrecision(6)));
}
