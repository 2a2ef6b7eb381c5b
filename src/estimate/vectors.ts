// Loops over rows. V8 compiles a hot loop together with all that its function calls, in every thread, and that can take
// longer than a whole panel's arithmetic. So the estimator keeps such loops in small functions that allocate nothing.

/** The largest value, or 0. */
export function largest(values: Float64Array): number {
  let most = 0;
  for (let index = 0; index < values.length; index++) most = Math.max(most, values[index]);
  return most;
}

export function sum(values: Float64Array): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function dot(values: Float64Array, others: Float64Array): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index] * others[index];
  return total;
}

/** out = `base` + `factor` × `addend`. `out` may be either. */
export function addScaled(out: Float64Array, base: Float64Array, factor: number, addend: Float64Array): Float64Array {
  for (let index = 0; index < out.length; index++) out[index] = base[index] + factor * addend[index];
  return out;
}

export function multiplyBy(values: Float64Array, factors: Float64Array): void {
  for (let index = 0; index < values.length; index++) values[index] *= factors[index];
}

/** Scales to a sum of 1. */
export function normalise(values: Float64Array): Float64Array {
  const total = sum(values);
  for (let index = 0; index < values.length; index++) values[index] /= total;
  return values;
}

/** out = `values` / `divisors`, with 0 where the value is 0. */
export function divide(out: Float64Array, values: Float64Array, divisors: Float64Array): Float64Array {
  for (let index = 0; index < out.length; index++)
    out[index] = values[index] === 0 ? 0 : values[index] / divisors[index];
  return out;
}

/** out = `values`, with 0 where `condition` is not above 0. */
export function keepWhere(out: Float64Array, values: Float64Array, condition: Float64Array): Float64Array {
  for (let index = 0; index < out.length; index++) out[index] = condition[index] > 0 ? values[index] : 0;
  return out;
}
