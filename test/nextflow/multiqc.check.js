import { expect, test } from 'vitest';
import { generalStatistics, multiqcContent } from '../../dist/output/multiqc.js';

function rowsOf({
  sample = 's',
  total = 200,
  source = 'sample',
  called = 500,
  options,
  content = multiqcContent,
} = {}) {
  const contexts = { CHG: { retained: called / 10, called }, CHH: { retained: called / 2, called } };
  const summary = {
    options,
    reads: { total, used: 100, control: 30, dropped: { unmapped: 10, off_target: 20, unconverted: 40 } },
    conversion: { epsilon: 0.01, epsilon_source: source, retention_by_context: contexts },
  };
  return JSON.parse(JSON.stringify(content(sample, summary))).data;
}

test('conversion counts unconverted fragments, and control reads are not on target', () => {
  expect(rowsOf().s).toMatchObject({ conversion_rate: 70, epsilon: 1, on_target: 70, control: 30, unconverted: 40 });
});

test('the general statistics have the same conversion, which leaves out contexts that are ignored', () => {
  expect(rowsOf({ content: generalStatistics })).toEqual({ s: { conversion_rate: 70 } });
  expect(rowsOf({ options: { ignore_context: ['GC'] } }).s.conversion_rate).toBe(99);
});

test('what was not measured is left out', () => {
  const columns = Object.keys(rowsOf({ total: 0, source: 'given', called: 0 }).s);
  expect(columns).toEqual(['reads', 'used', 'control', 'unmapped', 'off_target', 'unconverted']);
});

test('a sample name holds no markup', () => {
  expect(Object.keys(rowsOf({ sample: '<b>' }))).toEqual(['‹b›']);
});
