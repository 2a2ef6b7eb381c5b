import { expect, test } from 'vitest';
import { REFERENCE, SITES, extracted, read } from '../support/read-builder.js';

test.each([
  ['top', 'C', 'XG:Z:GA'],
  ['bottom', 'G', 'XG:Z:CT'],
])('three conversions of the %s strand contradict the other tag, and two do not', async (strand, base, tag) => {
  const convertible = [...REFERENCE].flatMap((own, at) =>
    own === base && at > SITES[0] + 1 && !SITES.includes(strand === 'top' ? at : at - 1) ? at : [],
  );
  const conflictsAt = async (conversions) => {
    // It ends at its last conversion, and its CpGs are methylated, so that they add none.
    const length = convertible[conversions - 1] + 1 - SITES[0];
    const { reads } = await extracted([read({ strand, tags: [tag], pattern: '1111', start: SITES[0], length })]);
    return reads.dropped.strand_conflict;
  };
  expect([await conflictsAt(2), await conflictsAt(3), await conflictsAt(4)]).toEqual([0, 1, 1]);
});
