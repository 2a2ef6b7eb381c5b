// Detection needs no list of patterns, so thousands of samples are quick without one.
import { detect } from '../../dist/detect/detect.js';
import { readingsOf } from '../../dist/detect/readings.js';

/** Each of `samples` has a role, and in `counts` a table for each region. */
export function detectIn(samples, options) {
  const regions = Object.keys(samples[0].counts).map((region) =>
    readingsOf(
      region,
      samples.map(({ counts }, sample) => ({ sample, counts: counts[region], denoised: [], options })),
    ),
  );
  return detect(regions, samples);
}

export const covers = ({ low, high }, truth) => low <= truth && truth <= high;
