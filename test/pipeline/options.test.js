import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { ROOT, newFile } from '../support/workspace.js';

const reads = {
  bam: join(ROOT, 'data/demo.bam'),
  reference: join(ROOT, 'data/demo.fa'),
  regions: join(ROOT, 'data/demo.bed'),
};
const stored = join(ROOT, 'test/fixtures/format-1/whole');
const truth = newFile('truth.tsv', 'pattern\tfrequency\nm0000\t1\n');

test.each([
  ['run', { ...reads, control: 'lambda' }, /control of run must be an array of strings, not the string "lambda"/],
  ['run', { ...reads, minMapq: '20' }, /minMapq of run must be a number/],
  ['run', { ...reads, dropDuplicates: 'false' }, /must be true or false/],
  ['extract', { ...reads, ignoreR1: 5 }, /must be an array of numbers/],
  ['extractCounts', { ...reads, bam: undefined }, /needs the option bam/],
  ['estimate', { from: stored, shard: '1/2' }, /must be an object/],
  ['merge', { from: stored }, /must be an array of strings/],
  ['report', { from: stored, region: 'a' }, /must be an array of strings/],
  ['simulate', { eta: ['0.1'] }, /a number or an array of numbers/],
  ['evaluate', { from: stored }, /needs the option truth/],
])('%s refuses an option of the wrong type (%#)', async (name, options, message) => {
  const outcome = library[name]({ out: newPrefix(), ...options });
  await expect(outcome).rejects.toThrow(library.UsageError);
  await expect(outcome).rejects.toThrow(message);
});

test.each([
  ['run', reads],
  ['extract', reads],
  ['extractCounts', reads],
  ['estimate', { from: stored }],
  ['merge', { from: [stored] }],
  ['report', { from: stored }],
  ['evaluate', { from: stored, truth }],
])('%s warns of an unknown option, and works', async (name, options) => {
  const outcome = await library[name]({ out: newPrefix(), ...options, colour: 'red' });
  expect((outcome.record ?? outcome).warnings).toContain(`${name} has no option "colour", so it was ignored.`);
});

test('a misspelt option is named, and null or undefined is as good as absent', async () => {
  const { warnings } = await library.extractCounts({ ...reads, minMapQ: 60, window: undefined, control: null });
  expect(warnings).toEqual(['extractCounts has no option "minMapQ", so it was ignored. Did you mean minMapq?']);
  const estimate = library.estimatePatterns([{ pattern: '0', count: 9 }], { epsilon: 0, eta: 0, error_margin: 2 });
  expect(estimate.warnings).toEqual([expect.stringContaining('Did you mean errorMargin?')]);
});

test('simulate, which returns only paths, warns through the process', async () => {
  const emit = vi.spyOn(process, 'emitWarning').mockReturnValue();
  await library.simulate({ out: newPrefix(), site: 3 });
  expect(emit.mock.calls).toEqual([['simulate has no option "site", so it was ignored.', 'EpiresolveWarning']]);
});
