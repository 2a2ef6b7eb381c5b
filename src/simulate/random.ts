/** A seeded generator, uniform in [0, 1): the sfc32 recurrence, whose counter rules out short cycles. */
export function createRandom(seed: number): () => number {
  let a = 0x9e3779b9 | 0;
  let b = seed | 0;
  let c = Math.floor(seed / 2 ** 32) | 0;
  let counter = 1;
  const next = (): number => {
    const output = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return (output >>> 0) / 2 ** 32;
  };
  // Nearby seeds give similar first outputs until the state has mixed.
  for (let round = 0; round < 20; round++) next();
  return next;
}
