import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { estimate, merge, run } from '../../src/index.js';
import { CATALOGUE } from '../../src/messages/catalogue.js';
import { gathered } from '../../src/messages/gather.js';
import { addMessages } from '../../src/output/earlier-messages.js';
import { MessageLog, messageOf, said } from '../../src/messages/message.js';
import { newPrefix } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { ROOT, epiresolve, newFile, readJson } from '../support/workspace.js';

test('every option that the catalogue names exists', () => {
  const flags = new Set(COMMANDS.flatMap(({ groups }) => Object.values(groups).flatMap(Object.keys))).add('help');
  const folder = join(ROOT, 'src/messages/catalogue');
  const named = readdirSync(folder).flatMap(
    (name) => readFileSync(join(folder, name), 'utf8').match(/--[a-z][\w-]*/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(30);
  expect(named.filter((flag) => !flags.has(flag.slice(2)))).toEqual([]);
});

test('no two files of the catalogue share a code', async () => {
  const names = readdirSync(join(ROOT, 'src/messages/catalogue'));
  const files = await Promise.all(names.map((name) => import(join(ROOT, 'src/messages/catalogue', name))));
  const codes = files.flatMap((file) => Object.values(file).flatMap(Object.keys));
  expect(new Set(codes).size).toBe(codes.length);
});

test.each([
  [{}, {}, /give --assign overlap --window K\.$/],
  [{ assign: 'overlap' }, {}, /give --window K\.$/],
  [{ assign: 'overlap', window: 9 }, {}, /^[^-]*$/],
  [{}, { counts: 'a.tsv' }, /^[^-]*$/],
])('a run with %o and %o is advised only what it could add', (options, inputs, advice) => {
  const log = new MessageLog();
  log.add('unphased', { regions: ['a'] });
  expect(log.worded({ options, inputs })[0].text).toMatch(advice);
});

test('the worst comes first, and a text stays short while its fields name more', () => {
  const regions = times(500, (at) => `a_long_name_of_a_region_${at}`);
  const { messages } = said([
    messageOf('baseline', { baseline: 'a' }),
    messageOf('few_molecules', { regions }),
    messageOf('reference_masked', { file: 'a.fa', regions }),
  ]);
  expect(messages.map(({ code }) => code)).toEqual(['reference_masked', 'few_molecules', 'baseline']);
  expect(messages[1].text).toMatch(/^.{0,150} and 499 more\..{0,80}$/);
  expect(messages[1].fields.regions).toEqual(regions.slice(0, 100));
});

test.each([[['s1', 's2', 's3']], [['alice', 'bob', 'carol']]])(
  'a cohort of %s gathers a warning by its code',
  async (names) => {
    const files = inputs(times(20, () => read({ tags: ['XG:Z:CT', 'MM:Z:C+m,0;'] })));
    const from = names.map(newPrefix);
    for (const [at, name] of names.entries())
      await run({
        ...files,
        bam: newFile(`${name}.bam`, readFileSync(files.bam)),
        out: from[at],
        threads: 1,
        report: false,
      });
    const out = newPrefix();
    await merge({ from, out, threads: 1, report: false });
    const { messages, warnings } = readJson(`${out}.run.json`);
    expect(messages[0]).toMatchObject({ code: 'modification_tags', level: 'warning', fields: { in_samples: names } });
    expect(warnings).toEqual([expect.stringMatching(/^In 3 of 3 samples.*MM and ML/)]);
  },
);

test('the worst sample speaks for a cohort, and different subjects stay apart', () => {
  const dropped = (reason, count) => messageOf('reads_dropped', { reason, count, among: 100, regions: [] });
  const samples = [
    { sample: 'mild', messages: [dropped('low_mapq', 51)] },
    { sample: 'bad', messages: [dropped('low_mapq', 99), dropped('off_target', 60)] },
  ];
  expect(gathered(samples).map(({ text }) => text)).toEqual([
    expect.stringMatching(/^In 2 of 2 samples, as in bad: 99 of 100 .* low_mapq/),
    expect.stringMatching(/^In bad: 60 of 100 .* off_target/),
  ]);
});

test("a released cohort's samples are heard, whatever their names", () => {
  const samples = ['alice', 'bob'].map((sample) => ({
    sample,
    warnings: [
      `${sample}.bam holds calls. Use a tool such as modkit.`,
      'The CpG is odd. Give the primers, or give none.',
    ],
    notices: ['No primers are given. Give the primers, or give none.'],
  }));
  expect(addMessages({ samples }).map(({ level, fields }) => [level, ...fields.in_samples])).toEqual(
    ['warning', 'warning', 'notice'].map((level) => [level, 'alice', 'bob']),
  );
});

test('what a release said of its estimate is replaced by a new estimate', async () => {
  const from = join(ROOT, 'test/fixtures/study/study.samples/control1');
  const { record } = await estimate({ from, molecules: 1000, out: newPrefix(), threads: 1, report: false });
  expect([readJson(`${from}.run.json`).warnings, record.warnings]).toEqual([
    [expect.stringMatching(/few molecules/)],
    [],
  ]);
});

test('explain gives the rest of a message, lists the codes, and refuses another word', () => {
  expect(epiresolve(['explain', 'few_molecules']).stdout).toMatch(
    /^few_molecules \(warning\)[^]*intervals[^]*more DNA/,
  );
  expect(epiresolve('explain').stdout.trim().split('\n')).toHaveLength(Object.keys(CATALOGUE).length);
  expect(epiresolve(['explain', 'constructor'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/No message/),
  });
});
