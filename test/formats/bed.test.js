import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseBed, withUniqueNames } from '../../src/formats/text/bed.js';
import { readText } from '../../src/formats/text/decode.js';
import { messageLog, newFile, textsIn } from '../support/workspace.js';

const parse = (text, log = messageLog()) => parseBed(text, 'a.bed', (name) => /^chr\d+$/.test(name), log);
const CLEAN = 'chr17\t43125624\t43126026\tPräzision’s\nchr2\t0\t100000\tb\n';
const ROWS = [
  { chrom: 'chr17', start: 43125624, end: 43126026, name: 'Präzision’s' },
  { chrom: 'chr2', start: 0, end: 100000, name: 'b' },
];

test.each(
  Object.entries({
    'a clean file': CLEAN,
    'a header row': `chr\tstart\tend\tamplicon\n${CLEAN}`,
    'a header in other words': `Chromosom\tAnfang\tEnde\n${CLEAN}`,
    'columns in another order': 'name,end,start,chrom\nPräzision’s,43126026,43125624,chr17\nb,100000,0,chr2',
    'track, comment and title lines': `Panel 2024, version 2\t\t\ntrack name="a b\nbrowser position chr1:1-2\n# "note\n${CLEAN}`,
    'a title with a number': `Panel\t2024\n${CLEAN}`,
    'empty rows': `\n\t\t\t\n${CLEAN.replace('\n', '\n \n')}\n\n`,
    spaces: CLEAN.replaceAll('\t', '   '),
    'tabs and spaces': CLEAN.replace('\t', ' ').replace('0\t', '0  '),
    'padded fields': CLEAN.replaceAll('\t', ' \t\u00a0'),
    commas: CLEAN.replaceAll('\t', ','),
    'semicolons and a sep line': `sep=;\n${CLEAN.replaceAll('\t', ';').replaceAll('\n', ';;\n')}`,
    quotes: CLEAN.replace(/[^\t\n]+/g, '"$&"').replaceAll('\t', ', '),
    'thousands separators': CLEAN.replace('43125624', '43,125,624').replace('43126026', '43 126 026'),
    'quoted thousands in CSV': CLEAN.replaceAll('\t', ',').replace('43125624', '"43,125,624"'),
    "R's and pandas' numbers": CLEAN.replace('100000', '1e+05').replace('43125624', '43125624.0'),
    'a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    CR: CLEAN.replaceAll('\n', '\r'),
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(CLEAN.replace('’', '\x92'), 'latin1'),
    gzip: gzipSync(CLEAN),
  }),
)('%s gives the same regions', async (_, content) => {
  expect(parse(await readText(newFile('a.bed', content)))).toMatchObject(ROWS);
});

describe('the insert', () => {
  test.each([
    ['0\t-\t120\t180\t0\t1\t100\t0', { start: 120, end: 180 }],
    ['0\t+\t100\t100', undefined],
    ['0\t.\t0\t0', undefined],
    ['.\t.\t.\t.', undefined],
    ['0\t+\tBRCA1\tpromoter', undefined],
    ['100\t21\t25', { start: 120, end: 175 }],
  ])('of a row that ends in %j is %j', (rest, insert) => {
    expect(parse(`chr1\t100\t200\ta\t${rest}\n`)[0].insert).toEqual(insert);
  });
});

test('a header says whether columns 6 and 7 are primer lengths', () => {
  const insertUnder = (titles) => parse(`chrom start end name size ${titles}\nchr1 100 200 a 100 21 25\n`)[0].insert;
  expect(['gc cpgs', 'fwd_primer rev_primer'].map(insertUnder)).toEqual([undefined, { start: 121, end: 175 }]);
});

test('a list of positions may be empty, and have any further columns', () => {
  const positions = (text) => parseBed(text, 'a.bed', () => false, messageLog(), 'positions');
  expect([positions(''), positions('chr1 5 6 rs1 C T 0.4 1200\n')]).toMatchObject([[], [{ start: 5, end: 6 }]]);
});

test('missing and repeated names are made unique, and reported', () => {
  const log = messageLog();
  const rows = parse('chr1 1 5\nchr1 1 5 .\nchr1 2 5 a\nchr1 3 5 a\nchr1 4 5 a_2\n');
  expect(withUniqueNames(rows, 'a.bed', log).map(({ name }) => name)).toEqual([
    'chr1:1-5',
    'chr1:1-5_2',
    'a',
    'a_3',
    'a_2',
  ]);
  expect(textsIn(log).notices).toEqual([expect.stringContaining('a_3 (line 4)')]);
});

test.each([
  ['chr1\t5\t5\n', /line 1: the start \(5\) is not before the end/],
  ['chr1\t1\t5\nchr1\t-1\t5\n', /line 2: the start is "-1", which is negative/],
  ['chr1\tabc\tdef\nchr1\t1\t5\n', /line 1: the start is "abc"/],
  ['chr1\t100\nchr1\t1\t5\n', /line 1: .* too few columns/],
  ['chr1:100-200\nchr1\t1\t5\n', /line 1: .* too few columns/],
  ['chr1\t1\t5\nTotal\n', /line 2: .* too few columns/],
  ['chr1\t1.5\t9\n', /line 1: the start is "1.5", not a whole number/],
  ['chr1\t1.234\t9000\n', /could be a fraction or thousands/],
  ['chr1\t4.31E+07\t43126026\n', /a spreadsheet has rounded/],
  ['chr1,43,125,624,43,126,026,a\n', /line 1/],
  ['chr1,1,000,1,250,a\n', /line 1/],
  ['chr1,1,200,1,450,a\n', /line 1/],
  ['chr1\t100\t200\ta\t0\t+\t90\t180\n', /line 1: thickStart..thickEnd \(90..180\) does not lie inside/],
  ['chr1\t1\t5\t"a\n', /line 1: a quote is not closed/],
  ['chr\tstart\tend\n', /holds no region/],
  [`chr1\t1\t5\t${'a'.repeat(2 ** 20)}`, /line 1: it is over the limit/],
])('a malformed BED is refused with its line and cause (%#)', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('a guessed code page is warned of', async () => {
  const log = messageLog();
  await readText(newFile('a.bed', Buffer.from('chr1\t1\t2\nchr1\t1\t2\tä\n', 'latin1')), log);
  expect(textsIn(log).warnings).toEqual([expect.stringMatching(/a.bed is not UTF-8.*Windows-1252.*line 2/)]);
});

test('a workbook and a binary file are named as such', async () => {
  await expect(readText(newFile('a.xlsx', 'PK\x03\x04...'))).rejects.toThrow(/a.xlsx is a spreadsheet workbook/);
  await expect(readText(newFile('a.bed', gzipSync('BAM\x01\0\0\0\0')))).rejects.toThrow(/it is BAM/);
  await expect(readText(newFile('a.bed', gzipSync('\x01\x02\0\0\0\0')))).rejects.toThrow(/holds binary data/);
  await expect(readText(newFile('a.bed.gz', gzipSync(CLEAN).subarray(0, 30)))).rejects.toThrow(/a.bed.gz: .*cut off/);
});
