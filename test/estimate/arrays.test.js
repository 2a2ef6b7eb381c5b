import { expect, test } from 'vitest';
import { floats, integers, withScratch } from '../../src/estimate/arrays.js';
import { estimatePatterns } from '../../src/index.js';

/** More arrays than the blocks that are used again can hold, each checked to be zeros and then marked as its own. */
function markedArrays(count) {
  const arrays = Array.from({ length: count }, (_, index) => (index % 2 ? floats : integers)(900 + (index % 7)));
  expect(arrays.every((array) => array.every((value) => value === 0))).toBe(true);
  return arrays.map((array, index) => array.fill(index + 1));
}
const areIntact = (arrays) => arrays.every((array, index) => array.every((value) => value === index + 1));

test('scratch arrays start as zeros, and share no memory with each other or with those made outside', () => {
  const before = markedArrays(3);
  expect(() => withScratch(() => markedArrays(20)[20].length)).toThrow();
  const between = markedArrays(30);
  for (const count of [500, 5, 500]) {
    withScratch(() => {
      const outer = markedArrays(count);
      expect(withScratch(() => areIntact(markedArrays(count)))).toBe(true);
      expect(areIntact(outer)).toBe(true);
    });
  }
  expect(areIntact(before) && areIntact(between)).toBe(true);
});

test('an estimate is not changed by the next', () => {
  const estimate = (...patterns) =>
    estimatePatterns(
      patterns.map((pattern, index) => ({ pattern, count: 500 >> (2 * index) })),
      { epsilon: 0.01, eta: 0.002 },
    );
  const first = estimate('000000', '111111', '00--00', '000100');
  const copy = structuredClone(first);
  estimate('1010101', '0101010', '1-10101');
  expect(first).toEqual(copy);
  expect(estimate('000000', '111111', '00--00', '000100')).toEqual(copy);
});
