// Every layout describes the amplicon 100..260 of chr1, whose primers are 100..120 and 240..260 (0-based, half-open).
import { expect, test } from 'vitest';
import { parseBed } from '../../src/formats/text/bed.js';
import { extractCounts } from '../../src/index.js';
import { REFERENCE, countsOf, extracted, read, times, withCpGs } from '../support/read-builder.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { messageLog, textsIn } from '../support/workspace.js';

function parse(text, purpose) {
  const log = messageLog();
  const rows = parseBed(text.replaceAll(' ', '\t'), 'a.bed', (name) => /^chr\d$/.test(name), log, purpose);
  return { rows, ...textsIn(log) };
}

const INSERT = { start: 120, end: 240 };
const AMPLICON = { chrom: 'chr1', start: 100, end: 260, insert: INSERT };
const SAM_HEADER = '@HD VN:1.6\n@SQ SN:chr1 LN:400\n@PG ID:x CL:"unclosed\n';
const FGBIO = 'chrom left_start left_end right_start right_end';
const primers = (left, right) => `chr1 100 120 ${left}\nchr1 240 260 ${right}\n`;

const LAYOUTS = [
  ['ARTIC scheme.bed', primers('a_1_LEFT pool_1', 'a_1_RIGHT pool_1'), 'a_1', /ARTIC/],
  ['ARTIC with a reversed row', 'chr1 100 120 a_1_LEFT 1\nchr1 260 240 a_1_RIGHT 1\n', 'a_1', /ARTIC/],
  ['ARTIC 1', primers('MTHFR_1_LEFT 1 +', 'MTHFR_1_RIGHT 1 -'), 'MTHFR_1', /ARTIC/],
  ['ARTIC 2', primers('a_1_LEFT 1 + ACGT', 'a_1_RIGHT 1 - ACGT'), 'a_1', /ARTIC/],
  [
    'ARTIC 3',
    `# artic-bed-version v3.0\n${primers('a_1_LEFT_1 1 + ACGT pw=1;gc=0.4', 'a_1_RIGHT_1 1 - ACGT pw=1;gc=0.5')}` +
      'chr1 150 175 a_1_PROBE_1 1 + ACGT pw=1\n',
    'a_1',
    /ARTIC/,
  ],
  [
    'ARTIC with alternatives',
    'chr1 240 258 a_RIGHT_alt5\nchr1 100 118 a_LEFT\nchr1 243 260 a_RIGHT\nchr1 102 120 a_LEFT_alt0\n',
    'a',
    /ARTIC/,
  ],
  ['primers named F and R', primers('IGF2-F', 'IGF2-R'), 'IGF2', /paired by name/],
  ['primers of the bottom strand', primers('H19_rev2 0 +', 'H19_fwd2 0 -'), 'H19_2', /paired by name/],
  ['primers under a header', `chr start end primer\n${primers('aF', 'aR')}`, 'a', /paired by name/],
  ['BEDPE', 'chr1 100 120 chr1 240 260\n', '', /BEDPE/],
  ['BEDPE in full', '#chrom1 start1 end1 chrom2 start2 end2\nchr1 240 260 chr1 100 120 a 0 - + x\n', 'a', /BEDPE/],
  ['BEDPE with a number for a name', 'chr1 100 120 chr1 240 260 7\n', '7', /BEDPE/],
  ['fgbio', `${FGBIO}\nchr1 101 120 241 260\n`, '', /fgbio/],
  ['fgbio as CSV', `${FGBIO}\nchr1 101 120 241 260\n`.replaceAll(' ', ','), '', /fgbio/],
  ['fgbio with an id', `id ${FGBIO}\na chr1 101 120 241 260\n`, 'a', /fgbio/],
  ['methpat', 'chr1 101 260 a 159 20 20\n', 'a', /methpat/],
  ['methpat with more columns', 'chr1 101 260 a 160 20 20 ACGT 58.5\n', 'a', /methpat/],
  ['methpat with more numbers', 'chr1 101 260 a 160 20 20 150 3\n', 'a', /methpat/],
  ["a BED with its primers' places", 'chr1 100 260 a 100 120 240 260\n', 'a', /master file/],
];

test.each(LAYOUTS)('%s gives the amplicon, and is named', (_, text, name, layout) => {
  const { rows, notices, warnings } = parse(text);
  expect(rows).toMatchObject([{ ...AMPLICON, name }]);
  expect([rows[0].strand, notices, warnings]).toEqual([undefined, [expect.stringMatching(layout)], []]);
});

test.each([
  ...LAYOUTS,
  ['an interval list', `${SAM_HEADER}chr1 121 240 + a\n`],
  ['a master file', 'chr1 120 240 a 100 120 aF 240 260 aR ACGT ACGT\n'],
])('%s keeps the CpGs at the edges of the insert, and none under a primer', async (_, text) => {
  const sites = [118, 120, 238, 240];
  const reference = withCpGs(REFERENCE.replaceAll('CG', 'CA'), sites);
  const reads = times(12, () => read({ reference, sites, length: 160, pattern: '0110' }));
  const { counts } = await extracted(reads, { contigs: { chr1: reference }, bed: text.replaceAll(' ', '\t') });
  expect(counts).toEqual({ 11: 12 });
});

test("a file in methpat's columns with a start of 0 cannot count from 1", () => {
  expect(parse('chr1 100 260 a 160 20 20\nchr2 0 90 b 90 20 20\n').rows[0]).toMatchObject(AMPLICON);
});

test("a master file's region may stop short of its primers", () => {
  const region = { start: 130, end: 230 };
  expect(parse('chr1 130 230 a 100 120 240 260\n').rows).toMatchObject([{ ...region, insert: region }]);
});

test('primers are paired within a contig, and amplicons keep the order of the file', () => {
  const text = `${primers('b_F2', 'b_R2')}chr1 5 25 b_F1\nchr2 5 25 b_F1\nchr2 80 99 b_R1\nchr1 70 90 b_R1\n`;
  expect(parse(text).rows).toMatchObject([
    { ...AMPLICON, name: 'b_2' },
    { chrom: 'chr1', start: 5, end: 90, name: 'b_1' },
    { chrom: 'chr2', start: 5, end: 99, name: 'b_1' },
  ]);
});

test.each([
  ['narrowPeak', 'chr1 100 260 a 0 . 5.2 -1 -1 80'],
  ['narrowPeak with whole numbers', 'chr1 100 260 a 0 . 120 200 8 80'],
  ['broadPeak', 'chr1 100 260 a 0 + 4.5 3.25 1e-3'],
  ['BED6 and two counts', 'chr1 100 260 a 0 - 12 30'],
  ['BED6 and a share', 'chr1 100 260 a 0 + 0.55'],
])('%s masks no primer, and says so', (_, text) => {
  const { rows, notices, warnings } = parse(text);
  expect([rows[0].start, rows[0].end, rows[0].insert]).toEqual([100, 260, undefined]);
  expect([...notices, ...warnings]).toEqual([expect.stringMatching(/not used to mask primers/)]);
});

test.each([
  ['regions named left and right', 'chr1 100 260 a_LEFT\nchr1 300 390 a_RIGHT\n'],
  ['a region on each strand', 'chr1 100 150 a_F 0 +\nchr1 100 150 a_R 0 -\n'],
  ['a region named after its contig', 'chr1 100 260 chr1 0 + 120 240\n'],
  ['the size for a score, and 1 for a strand', 'chr1 100 260 a 160 1 120 240\n'],
  ['BED9 and a pool', 'chr1 100 260 a 0 + 120 240 0 2\n'],
])('%s is a plain BED', (_, text) => {
  const { rows, notices, warnings } = parse(text);
  expect([rows.length, rows[0].start, notices, warnings]).toEqual([text.split('\n').length - 1, 100, [], []]);
});

test.each([
  ['chr1 100 120 a_1_LEFT 1 +\n', /line 1: the amplicon "a_1" lacks a left or a right primer/],
  [`${primers('a_LEFT', 'a_RIGHT')}chr1 300 390 b\n`, /line 3: other rows are primers, but "b"/],
  [primers('a_RIGHT 1 -', 'a_LEFT 1 +'), /face away from each other/],
  [primers('a_RIGHT', 'a_LEFT'), /face away from each other/],
  ['chr1 100 120 a_LEFT\nchr1 115 135 a_RIGHT\n', /leave no base between them/],
  [primers('p1 0 +', 'p2 0 -'), /primers rather than amplicons/],
  ['chr1 101 120 241 260\n', /primers rather than amplicons/],
  ['contig f_from f_to r_from r_to\nchr1 101 120 241 260\n', /primers rather than amplicons/],
  ['chr1 100 120 chr2 240 260\n', /different contigs/],
  ['chr1 100 120 chr1 240 260\nchr1 10 30 . -1 -1\n', /line 2: it has only one primer/],
  [`${FGBIO}\nchr1 101 120 -1 -1\n`, /line 2: it has only one primer/],
  ['chr1 121 240 + a\n', /@SQ header is missing/],
  [`${SAM_HEADER}chr1 0 240 + a\n`, /line 4: the start is 0, but this layout counts from 1/],
  ['chr1 100 260 a 55 12 14 0.6\n', /the layout is not recognised/],
  ['chr1 src exon 101 260 . + . ID=a\n', /it is GFF or GTF/],
])('what cannot be told is refused (%#)', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test.each([
  [primers('p1', 'p2'), /as short as a primer/],
  ['chr1 110 111\nchr1 130 131\n', /give it as --exclude-sites/],
  ['chr1 101 260 a 0 20 20\n', /column 5 is not the size/],
  [`${SAM_HEADER}chr1 100 260\n`, /read as a BED, with 0-based starts/],
  ['seqnames start end width strand\nchr1 101 260 160 *\n', /seem to count from 1/],
])('what is in doubt is read, with a warning (%#)', (text, message) => {
  expect(parse(text).warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a BED with an insertion', 'chr1 50 50\nchr1 100 120\nchr1 240 260\n'],
  ['an interval list', `${SAM_HEADER}chr1 51 50 + a\nchr1 101 120 + b\nchr1 241 260 - c\n`],
  ['BEDPE', 'chr1 100 120 chr1 240 260\n'],
  ['a primer BED', primers('a_LEFT', 'a_RIGHT')],
])('%s gives positions to exclude', (_, text) => {
  expect(parse(text, 'positions')).toMatchObject({
    rows: [
      { start: 100, end: 120 },
      { start: 240, end: 260 },
    ],
    warnings: [],
  });
});

test('positions that all lack a base are warned of', () => {
  expect(parse('chr1 111 111\n', 'positions')).toMatchObject({
    rows: [],
    warnings: [expect.stringMatching(/1-based/)],
  });
});

describeWithSharedData('reported panels', () => {
  test.each([
    ['artic_primer_bed', 'amp_1', '00000'],
    ['bedpe', 'chr1:100-260', '00000'],
    ['primer_masterfile', 'amp', '00000'],
    ['interval_list', 'amp', '10000'],
  ])('%s gives %s as m%s', async (folder, name, pattern) => {
    const [bam, reference, regions] = ['in.sam', 'ref.fa', 'r.bed'].map((file) => sharedData('cases', folder, file));
    const result = await extractCounts({ bam, reference, regions, threads: 1 });
    expect(result.regions.map((region) => [region.name, Object.keys(countsOf(region))])).toEqual([[name, [pattern]]]);
  });
});

test("UCSC's CpG islands are not methpat's amplicons", () => {
  const island = 'chr1 100 400 CpG:25 300 25 190';
  expect(() => parse(`${island} 16.7 63.3 0.83\n`)).toThrow(/layout is not recognised/);
  expect(parse(`${island}\n`).warnings).toEqual([expect.stringMatching(/no primer is so long/)]);
});

test.each([
  ['forward_primer reverse_primer', '10 20'],
  ['insert_start insert_end', '10 240'],
])('a region named after its contig is no BEDPE under the titles %s', (titles, primers) => {
  const { rows } = parse(`chrom start end name ${titles}\nchr1 0 260 chr1 ${primers}\n`);
  expect(rows).toMatchObject([{ start: 0, end: 260, insert: { start: 10, end: 240 } }]);
});

test('--primer-length serves a BED whose thick part is the whole region', async () => {
  const bed = 'chr1\t100\t200\tamp\t0\t+\t100\t200\t255,0,0\n';
  const { region } = await extracted([read()], { bed, primerLength: 15 });
  expect([region.insertStart, region.insertEnd]).toEqual([115, 185]);
});

test.each([
  ['regions', '1 100 300 1 20 25\n1 500 700 2 20 25\n', [100, 500]],
  ['regions', '1 100 102 cg_L\n1 400 402 cg_R\n', [100, 400]],
  ['positions', '1 130 131 2 5 45\n1 150 151 1 9 3\n', [130, 150]],
])('%s that only resemble primers stay as they are (%#)', (purpose, text, starts) => {
  const rows = parseBed(text, 'a.bed', (name) => /^\d$/.test(name), messageLog(), purpose);
  expect(rows.map(({ start, insert }) => [start, insert])).toEqual(starts.map((start) => [start, undefined]));
});
