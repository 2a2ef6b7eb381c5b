import { expect, test } from 'vitest';
import { parseCountTable } from '../../src/formats/text/count-table.js';
import { parseTruthTable } from '../../src/formats/text/truth-table.js';
import { messageLog, textsIn } from '../support/workspace.js';

const parse = (text) =>
  parseCountTable(text, 'a.tsv', messageLog()).map(({ sample, region, counts }) => [
    sample,
    region,
    Object.fromEntries(counts),
  ]);
const COUNTS = { '0010': 1200, '01-1': 3 };

test.each(
  Object.entries({
    'pattern and count': 'pattern\tcount\n0010\t1200\n01-1\t3\n',
    'no header': 'm0010 1200\nm01-1 3\n',
    'a commented header': '#count\tpattern\n1200\tm0010\n3\tm01-1\n',
    'CSV from R': '"","Pattern","Count"\r\n"1","m0010",1200\r\n"2","m01-1",3\r\n',
    'a title, and repeated rows': 'My counts;\npattern;count\n0010;1199,0\n0010;1\n01-1;3\n',
    'thousands, and cells kept as text': 'pattern\tcount\n="0010"\t1,200\n\'01-1\t3\n',
    'other columns': 'pattern\tcount\tnote\n0010\t1200\tx\npattern\tcount\tnote\n01-1\t3\n',
  }),
)('a table with %s is read', (_, text) => {
  expect(parse(text)).toEqual([[undefined, undefined, COUNTS]]);
});

test.each([
  'mPattern\tk1\tk2\nm00\t5\t0\nm01\t1\t7\n',
  '"mPattern" "k1" "k2"\n"1" "m00" 5 0\n"2" "m01" 1 7\n',
  ',k1,k2\nm00,5,0\nm01,1,7',
])("MPFE's table gives a sample for each column (%#)", (text) => {
  expect(parse(text)).toEqual([
    ['k1', undefined, { '00': 5, '01': 1 }],
    ['k2', undefined, { '00': 0, '01': 7 }],
  ]);
});

test('our table gives each sample and region, with names as they were', () => {
  expect(parse("sample\tregion\tpattern\tcount\ns\t'=1+1\tm01\t2\ns\t101\tm0\t3\n")).toEqual([
    ['s', '=1+1', { '01': 2 }],
    ['s', '101', { 0: 3 }],
  ]);
});

test.each([
  [
    'samples called T and N',
    'mPattern\tT\tN\nm0\t1\t2\n',
    [
      ['T', undefined, { 0: 1 }],
      ['N', undefined, { 0: 2 }],
    ],
  ],
  [
    'patterns as row names',
    'k1 k2\nm0 1 2\n',
    [
      ['k1', undefined, { 0: 1 }],
      ['k2', undefined, { 0: 2 }],
    ],
  ],
  ['reads beside count', 'pattern\treads\tcount\nm0\t1\t2\n', [[undefined, undefined, { 0: 2 }]]],
  ['reads alone', 'pattern\treads\nm0\t1\n', [[undefined, undefined, { 0: 1 }]]],
  ['a sample called #1', 'sample\tregion\tpattern\tcount\n# note\n#1\tr\tm0\t1\n', [['#1', 'r', { 0: 1 }]]],
])('a table with %s loses nothing', (_, text, groups) => {
  expect(parse(text)).toEqual(groups);
});

test('rows that may be different loci are not added up silently', () => {
  const log = messageLog();
  parseCountTable('chrom\tpattern\tcount\nchr1\tm0\t1\nchr2\tm1\t1\n', 'a.tsv', log);
  expect(textsIn(log).warnings).toEqual([expect.stringMatching(/differ in "chrom"/)]);
});

test("methpat's output gives each amplicon", () => {
  const header =
    '<amplicon ID>\t<chr>\t<Base position start/CpG start>\t<Base position end/CpG end>\t<Methylation pattern>\t<count>\t<raw cpg sites>';
  const text = `${header}\nA\t1\t10\t110\t0010\t1200\t((10, 0), (12, 0))\nA\t1\t10\t110\t01-1\t3\t((10, 0),)\n`;
  expect(parse(text)).toEqual([[undefined, 'A', COUNTS]]);

  const warningsWith = (row) => {
    const log = messageLog();
    parseCountTable(`${text}${row}\n`, 'a.tsv', log);
    return textsIn(log).warnings;
  };
  expect(warningsWith('A\t1\t12\t90\t-01-\t2\t((12, 0), (90, 1))')).toEqual([]);
  expect(warningsWith('A\t2\t10\t110\t0010\t2\t((10, 0),)')).toEqual([expect.stringMatching(/differ in "<chr>"/)]);
});

test.each([
  ['pattern\tcount\n0\t9\n1001\t5\n', /line 3: .*removed leading zeros/],
  ['pattern\tcount\n1.01101E+13\t9\n', /line 2: .*turned into a number/],
  ['pattern\tcount\nm01\t9\nm011\t5\n', /line 3: the pattern's length is 3/],
  ['pattern\tcount\nm01\t-2\n', /line 2: the count is "-2", which is negative/],
  ['pattern\tcount\nm01\t2.5\n', /line 2: the count is "2.5", not a whole number/],
  ['pattern;count\nm01;12,500\n', /fraction or thousands/],
  ['pattern\tcount\nm01\n', /line 2: the count is missing/],
  ['m01\tx\nm11\t3\n', /line 1: the count is not a number/],
  ['pattern,count\nm01,1,200\n', /line 2: it has 3 columns/],
  ['pattern\tcount\nm02\t2\n', /line 2: "m02" is not a pattern/],
  ['pattern\tcount\n', /holds no counts/],
])('%j is refused with its cause', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('a truth may use decimal commas and percentages, and must sum to 1', () => {
  const patterns = [
    { pattern: '01', frequency: 0.25 },
    { pattern: '11', frequency: 0.75 },
  ];
  expect(parseTruthTable('pattern;frequency\nm01;0,25\n11;75 %\n', 't')).toEqual([{ region: undefined, patterns }]);
  expect(() => parseTruthTable('pattern\tfrequency\nm01\t0.5\n', 't')).toThrow(/sum to 0.500/);
});
