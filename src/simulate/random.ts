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

/** A log-normal factor with mean 1 and the coefficient of variation `spread`. With no spread, it draws nothing. */
export function randomFactor(random: () => number, spread: number): number {
  if (spread === 0) return 1;
  const variance = Math.log1p(spread ** 2);
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return Math.exp(Math.sqrt(variance) * normal - variance / 2);
}
