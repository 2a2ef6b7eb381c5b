import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { Terminal } from '../../src/cli/terminal.js';
import { newPrefix } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { ROOT, epiresolve, newFile, readJson, readTsv } from '../support/workspace.js';

const files = inputs(times(30, () => read({ pattern: '1011' })));

test('run writes the columns of the contract, prints a summary, and nothing on standard output', () => {
  const out = newPrefix();
  const { status, stdout, stderr } = epiresolve('run', { ...files, out });
  expect([status, stdout, stderr]).toEqual([
    0,
    '',
    expect.stringMatching(
      /^reads: 30 of 30 reads used\n[^]* amp +0% \(0-1\d\) +0% \(0-12\) +100% \(88-100\) [^]*\nWrote /,
    ),
  ]);
  const header = (suffix) => Object.keys(readTsv(`${out}.${suffix}.tsv`)[0]).join(' ');
  expect(['regions', 'patterns', 'sites', 'counts', 'levels'].map(header)).toEqual([
    'sample region chrom start end status sites fragments complete_fragments top_fragments bottom_fragments ' +
      'unconverted_fragments epsilon epsilon_low epsilon_high epsilon_source eta observed_patterns spurious_patterns ' +
      'methylation_observed methylation log_likelihood optimality_gap converged supported_patterns supported_mass ' +
      'entropy epipolymorphism pdr mhl molecules molecules_source epsilon_spread loss gain loss_source chimeras ' +
      'methylation_low methylation_high resolution chimeras_source insert_start insert_end low_quality_sites ' +
      'dropped_reads dropped_reason dropped_methylation loss_seen family_size saturation ' +
      ['unmethylated_share', 'methylated_share', 'mixed_share']
        .map((name) => `${name} ${name}_low ${name}_high `)
        .join('') +
      ['entropy', 'epipolymorphism', 'pdr', 'mhl'].map((name) => `${name}_low ${name}_high `).join('') +
      'unassigned_share flanked_loss flanked_calls',
    'sample region pattern count observed estimated spurious supported denoised denoised_low denoised_high expected ' +
      'estimated_low estimated_high',
    'sample region chrom start end in_pattern methylated unmethylated eta observed estimated low_quality reason ' +
      'estimated_low estimated_high',
    'sample region pattern count',
    'sample region methylated_sites count observed estimated at_least at_least_low at_least_high',
  ]);
  expect(readTsv(`${out}.patterns.tsv`)).toMatchObject([
    { pattern: 'm1011', count: 30, estimated: 1, spurious: 'FALSE' },
  ]);
  expect(readJson(`${out}.run.json`)).toMatchObject({
    format_version: 1,
    options: { min_mapq: 0 },
    inputs: { bam: files.bam },
  });
});

test('flags reach the library, with or without "="', () => {
  const out = newPrefix();
  const args = ['run', '--primer-length', '11,0', '--ignore-r1', '0,30', '--control', 'chr1', '--sample', '007', '-q'];
  expect(epiresolve(args, { ...files, out })).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(`${out}.counts.tsv`, 'utf8')).toContain('007\tamp\tm01\t30');
});

test.each([
  [{ bam: 'absent.bam' }, 1, /Cannot read absent.bam: no such file/],
  [{ reference: ROOT }, 1, /Cannot read .*: it is a folder/],
  [{ regions: newFile('a.bed', 'chr9\t1\t5\n') }, 1, /a.bed, line 1: the contig "chr9"/],
  [{ regions: newFile('a.bed', 'chr1\t1\t5\nchr1\tx\t9\n') }, 1, /a.bed, line 2: the start is "x"/],
  [{ bam: newFile('cut.bam', readFileSync(files.bam).subarray(0, 300)) }, 1, /cut.bam is cut off at byte/],
  [{ out: `${files.bam}/x` }, 1, /Cannot write .*not a folder/],
  [{ out: 'results/' }, 2, /is a folder/],
  [{ epsilon: 0.5 }, 2, /--epsilon must be a probability/],
  [{ eta: '0,01' }, 2, /--eta must be a number/],
  [{ threads: 0 }, 2, /--threads must be a whole number/],
  [{ mode: 'quick' }, 2, /--mode must be one of fast, slow/],
  [{ window: 4 }, 2, /--window needs --assign overlap/],
  [{ ignoreR1: 5 }, 2, /--ignore-r1 must be two numbers/],
  [{ sample: 'a\tb' }, 2, /--sample must be/],
  [{ colour: 'red' }, 2, /Unknown argument: colour/],
])('a fault gives one message, its exit code and no tables (%#)', (flags, code, message) => {
  const out = newPrefix();
  const { status, stderr } = epiresolve('run', { ...files, out, ...flags });
  expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
  expect(stderr).toMatch(/^Error: [^\n]+\n(See: epiresolve run --help\n)?$/);
  expect(readdirSync(dirname(out))).toEqual([]);
});

test.each([
  ['', /A command must come first/],
  ['resolve', /"resolve" is not a command/],
  ['run --bam a', /run needs --reference, --regions, --out/],
  ['estimate --out a', /either --from.* or --counts/],
  ['estimate --counts a --out b', /needs --epsilon and --eta/],
  ['estimate --from a --epsilon 0.1 --out b', /--epsilon goes with --counts/],
  ['estimate --from a --shard 3/2 --out b', /--shard must be I\/N/],
  ['simulate --out a --out b', /--out is given more than once/],
  ['simulate --out a b', /"b" belongs to no option/],
])('"%s" is bad usage', (line, message) => {
  expect(epiresolve(line.split(' ').filter(Boolean))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('--version gives that of the package, and every command has help with an example', () => {
  expect(epiresolve('--version').stdout.trim()).toBe(readJson(join(ROOT, 'package.json')).version);
  for (const { name } of COMMANDS) {
    expect(epiresolve([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(`Examples:[^]*epiresolve ${name} `),
    });
  }
});

test.each([
  [true, '\r\x1b[KReading: 5 MB (50%)\r\x1b[Kdone\n'],
  [false, 'Reading: 5 MB (50%)\ndone\n'],
])('progress, where the stream is a terminal (%s), is %j', (isTTY, expected) => {
  let text = '';
  const terminal = new Terminal({ isTTY, write: (piece) => (text += piece) });
  terminal.lastProgress = -Infinity;
  terminal.onProgress({ stage: 'reading', done: 5e6, total: 1e7 });
  terminal.say('done');
  expect(text).toBe(expected);
});
