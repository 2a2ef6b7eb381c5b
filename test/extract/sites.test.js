import { describe, expect, test } from 'vitest';
import { REFERENCE, extracted, pair, read, times } from '../support/read-builder.js';

const pattern = '1011';
const reasons = ({ sites }) => sites.map(({ reason }) => reason);
const withBases = (at, bases) => REFERENCE.slice(0, at) + bases + REFERENCE.slice(at + bases.length);

describe('a variant that destroys a CpG', () => {
  test.each([
    ['G→A on the top strand', 'top', { edits: { 151: 'A' } }],
    ['C→T on the bottom strand', 'bottom', { edits: { 150: 'T', 151: 'A' } }],
    ['C→G on the top strand', 'top', { edits: { 150: 'G' } }],
    ['G→T on the bottom strand', 'bottom', { edits: { 151: 'T' } }],
    ['a deletion', 'top', { cigar: '50M2D48M' }],
    ['an insertion', 'top', { cigar: '51M1I49M' }],
  ])('as %s takes it out of the pattern', async (_, strand, allele) => {
    const { counts, region, warnings } = await extracted(
      times(30, (index) => read({ pattern, strand, ...(index < 12 && allele) })),
    );
    expect(counts).toEqual({ 101: 30 });
    expect(region.sites[2]).toMatchObject({ inPattern: false, reason: 'variant', methylated: 18, unmethylated: 0 });
    expect(warnings).toEqual([expect.stringMatching(/variant destroys the CpG at chr1:150 in amp/)]);
  });

  test.each([
    [{ 150: 'T' }, { 150: 'T', 151: 'A' }],
    [{ 150: 'T', 151: 'A' }, { 151: 'A' }],
  ])('and that only one strand can show gives no false 0 on the other', async (top, bottom) => {
    const alleles = (strand, edits) => [read({ pattern, strand }), read({ pattern, strand, edits })];
    const { counts, region } = await extracted(times(6, () => [...alleles('top', top), ...alleles('bottom', bottom)]));
    expect(counts).toEqual({ 101: 24 });
    expect(region.sites[2]).toMatchObject({ reason: 'variant', methylated: 6, unmethylated: 0 });
  });

  test.each([
    [1, 1],
    [2, 50],
    [3, 46],
    [30, 1030],
  ])('in only %i of %i faultless fragments leaves just those uncalled', async (changed, all) => {
    const { counts, warnings } = await extracted(
      times(all, (index) => pair({ pattern, edits: index < changed ? { 131: 'A' } : {} })),
    );
    expect(counts['1-11']).toBe(changed);
    expect(warnings).toEqual(changed > 1 ? [expect.stringMatching(/rare variant .* chr1:130/)] : []);
  });

  test.each([
    [0, 'variant'],
    [60, undefined],
  ])(
    'in 40 of 400 fragments, where the base fails the filter in %i more, gives the reason %s',
    async (failed, reason) => {
      const fields = (index) =>
        index < 40 ? { edits: { 131: 'A' } } : index < 40 + failed && { qualityAt: { 131: 5 } };
      const { region } = await extracted(times(400, (index) => read({ pattern, ...fields(index) })));
      expect(region.sites[1].reason).toBe(reason);
    },
  );

  test('as a deletion in a fifth of the fragments is warned of', async () => {
    const { counts, warnings } = await extracted(
      times(100, (index) => read({ pattern, ...(index < 20 && { cigar: '50M2D48M' }) })),
    );
    expect(counts).toEqual({ [pattern]: 80, '10-1': 20 });
    expect(warnings).toEqual([expect.stringMatching(/rare variant .* chr1:150/)]);
  });

  test('is not two changes among few fragments that happen to show no other sequencing error', async () => {
    const retained = { [REFERENCE.slice(100).search(/C[^G]/) + 100]: 'C' };
    const edits = (index) => (index < 2 ? { 131: 'A' } : index === 2 ? retained : {});
    const { counts, warnings } = await extracted(times(30, (index) => read({ pattern, edits: edits(index) })));
    expect([counts, warnings]).toEqual([{ [pattern]: 30 }, []]);
  });

  test('is not a change at the partner base that is as rare as sequencing errors', async () => {
    const edits = (index) => (index < 2 ? { 131: 'A' } : index < 11 ? { [[101, 104, 105][index % 3]]: 'C' } : {});
    const { counts, warnings } = await extracted(times(200, (index) => read({ pattern, edits: edits(index) })));
    expect([counts, warnings]).toEqual([{ [pattern]: 200 }, []]);
  });
});

describe('a gap', () => {
  const only = (reference, fields) =>
    extracted([read({ reference, pattern: '1111', ...fields })], { contigs: { chr1: reference } });

  test.each([
    ['top', withBases(144, 'ATCTTTCGA'), '45M1D54M', { 150: 'T' }],
    ['top', withBases(144, 'ATCTTTCGA'), '45M1D54M', {}],
    ['bottom', withBases(149, 'TCGAAGAAT'), '56M1D43M', { 151: 'A' }],
    ['bottom', withBases(149, 'TCGAAGAAT'), '54M1D45M', {}],
    ['top', withBases(144, 'ATATATCGA'), '45M2D53M', {}, '1111'],
    ['top', withBases(144, 'GTGTGTCGA'), '45M2D53M', {}, '1111'],
    ['top', withBases(144, 'TGTGTGCGA'), '44M2D54M', {}],
    ['top', withBases(144, 'ATTTTACGA'), '45M1D54M', {}, '1111'],
    ['bottom', withBases(144, 'ATTTTTCGT'), '45M1D54M', {}, '1111'],
  ])(
    'on the %s strand leaves a CpG uncalled if it could lie there (%#)',
    async (strand, reference, cigar, edits, expected = '11-1') => {
      expect((await only(reference, { strand, cigar, edits })).counts).toEqual({ [expected]: 1 });
    },
  );

  test('that is an insertion does so too, whatever the state', async () => {
    for (const state of ['1111', '1101']) {
      const { counts } = await only(withBases(144, 'AAATTTCGA'), { pattern: state, cigar: '47M1I53M', inserted: 'T' });
      expect(counts).toEqual({ '11-1': 1 });
    }
  });

  test.each([
    ['top', withBases(144, 'ATTTTTCGA'), '45M1I55M', 'T', {}, '1111'],
    ['top', withBases(144, 'ATTTTTCGA'), '45M1I55M', 'T', { 150: 'T' }, '1101'],
    ['top', withBases(144, 'ATTTTTCGA'), '51M1I49M', 'C', { 150: 'T' }, '1111'],
    ['bottom', withBases(149, 'TCGAAAAAT'), '51M1I49M', 'A', { 151: 'A' }, '1101'],
    ['bottom', withBases(149, 'TCGAAAAAT'), '51M1I49M', 'G', { 151: 'A' }, '1111'],
    ['bottom', withBases(149, 'TCGAAAAAT'), '55M1I45M', 'A', {}, '1111'],
  ])(
    'that lengthens a long run on the %s strand leaves the base beside the partner to be read (%#)',
    async (strand, reference, cigar, inserted, edits, expected) => {
      expect((await only(reference, { strand, cigar, inserted, edits })).counts).toEqual({ [expected]: 1 });
    },
  );

  test.each([
    ['top', 'T', { 150: 'T' }],
    ['bottom', 'A', { 151: 'A' }],
  ])(
    'that parts a CpG of one allele on the %s strand is a variant, though it can move',
    async (strand, inserted, edits) => {
      const reference = withBases(148, 'AACGTT');
      const allele = { cigar: '51M1I49M', inserted, edits };
      const reads = times(30, (index) => read({ reference, pattern, strand, ...(index < 12 && allele) }));
      const { region } = await extracted(reads, { contigs: { chr1: reference } });
      expect(region.sites[2]).toMatchObject({ reason: 'variant', methylated: 18, unmethylated: 0 });
    },
  );

  test('that is common in a long run is a slip, and no variant', async () => {
    const reference = withBases(142, 'ATTTTTTTCGA');
    const reads = times(30, (index) => read({ reference, pattern, cigar: index < 12 ? '43M1D56M' : '100M' }));
    const { counts, warnings } = await extracted(reads, { contigs: { chr1: reference } });
    expect([counts, warnings]).toEqual([{ [pattern]: 18, '10-1': 12 }, []]);
  });

  test.each([
    ['top', 'ACAGT', '42M1D57M', { 141: 'C' }],
    ['top', 'ACAAGT', '42M2D56M', { 141: 'C' }],
    ['bottom', 'ACTGT', '42M1D57M', { 143: 'G' }],
    ['top', 'ACATT', '42M1I58M', { 141: 'C' }],
  ])('that makes a CpG on the %s strand of %s adds nothing to ε', async (strand, bases, cigar, edits) => {
    const { conversion } = await only(withBases(140, bases), { strand, cigar, edits, inserted: 'G' });
    const { CHG, CHH } = conversion.retention_by_context;
    expect([CHG.retained + CHH.retained, CHH.called > 5]).toEqual([0, true]);
  });
});

describe('a site that is missing in one kind of molecule', () => {
  const bed = 'chr1\t110\t200\tamp\n';
  const whole = (state) => read({ start: 110, length: 90, pattern: state });

  test.each(['1S89M', '1H89M', '89M'])('leaves the pattern, where methylated reads have %s', async (cigar) => {
    const clipped = () => read({ start: 111, cigar, inserted: 'C', pattern: '1111' });
    const { counts, region, warnings } = await extracted(
      times(10, () => [whole('0000'), clipped()]),
      { bed },
    );
    expect(counts).toEqual({ '000': 10, 111: 10 });
    expect(reasons(region)).toEqual(['selective', undefined, undefined, undefined]);
    expect(warnings).toEqual([expect.stringMatching(/chr1:110 in amp .* missing in one kind of molecule/)]);
  });

  test('is found from the clipped base, where the other sites do not tell', async () => {
    const fields = { strand: 'bottom', pattern: '1110', inserted: 'G' };
    const reads = times(10, () => [read({ ...fields, length: 72 }), read({ ...fields, cigar: '71M1S' })]);
    expect(reasons((await extracted(reads)).region)).toEqual([undefined, undefined, undefined, 'selective']);
  });

  test('is not one that both kinds lack alike', async () => {
    const clipped = (state, inserted) => read({ start: 111, cigar: '1S89M', inserted, pattern: state });
    const reads = times(30, () => [whole('0000'), whole('1111'), clipped('0000', 'T'), clipped('1111', 'C')]);
    const { region, warnings } = await extracted(reads, { bed });
    expect([region.sites.every(({ inPattern }) => inPattern), warnings]).toEqual([true, []]);
  });
});
