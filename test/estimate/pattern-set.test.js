import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countBits, lowestBit } from '../../src/base/word-bits.js';
import { packObservations } from '../../src/estimate/observations.js';
import { PatternSet } from '../../src/estimate/pattern-set.js';

test('bit counts agree with the binary digits', () => {
  const property = fc.property(fc.integer(), (word) => {
    const digits = (word >>> 0).toString(2);
    expect(countBits(word)).toBe(digits.replaceAll('0', '').length);
    if (word !== 0) expect(lowestBit(word)).toBe(digits.length - 1 - digits.lastIndexOf('1'));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a pattern set numbers patterns as a set of strings does', () => {
  const pattern = fc
    .array(fc.nat(69), { maxLength: 2 })
    .map((sites) => Array.from({ length: 70 }, (_, site) => Number(sites.includes(site))).join(''));
  const property = fc.property(fc.array(pattern, { minLength: 100, maxLength: 300 }), (patterns) => {
    const set = new PatternSet(70);
    const known = [];
    for (const text of patterns) {
      const { bits } = packObservations([{ pattern: text, count: 1 }]);
      expect(set.find(bits)).toBe(known.indexOf(text));
      if (!known.includes(text)) known.push(text);
      expect(set.add(bits)).toBe(known.indexOf(text));
    }
    expect(known.map((_, index) => set.text(index))).toEqual(known);
  });
  fc.assert(property, { seed: 2, numRuns: 5 });
});
