import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { pages } from '../docs/generate.js';
import { EXECUTABLE, ROOT, newFolder, readJson, readTsv } from './support/workspace.js';

const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (path, language) =>
  [...textOf(path).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, code]) => code);

/** A folder like a checkout in which the package is installed, and a function that runs a program there. */
function installed() {
  const cwd = newFolder();
  cpSync(join(ROOT, 'data'), join(cwd, 'data'), { recursive: true });
  for (const [target, link] of [
    [ROOT, 'node_modules/epiresolve'],
    [EXECUTABLE, 'path/epiresolve'],
    [join(ROOT, 'bin'), 'bin'],
    [join(ROOT, '.ci'), '.ci'],
  ]) {
    mkdirSync(dirname(join(cwd, link)), { recursive: true });
    symlinkSync(target, join(cwd, link));
  }
  const env = { ...process.env, PATH: `${join(cwd, 'path')}${delimiter}${process.env.PATH}` };
  return { cwd, execute: (command, ...args) => spawnSync(command, args, { cwd, env, encoding: 'utf8' }) };
}

/** Runs a page's commands, and finds each row that it shows in the table that it last named. */
function follow(page, { cwd, execute }) {
  const commands = blocksOf(page, 'sh').filter((block) => block.startsWith('epiresolve'));
  expect(commands.length).toBeGreaterThan(0);
  for (const block of commands) expect(execute('sh', '-ec', block).status, block).toBe(0);

  const text = textOf(page);
  const tables = [...text.matchAll(/```tsv\n([^]*?)```/g)];
  expect(tables.length).toBeGreaterThan(0);
  const rounded = (value) => (Number.isNaN(Number(value)) ? value : Number(Number(value).toFixed(3)));
  for (const { 1: table, index } of tables) {
    const path = text
      .slice(0, index)
      .match(/results\/[\w.]+\.tsv/g)
      .at(-1);
    const [header, ...shown] = table
      .trim()
      .split('\n')
      .map((line) => line.split(/\s+/));
    const rows = readTsv(join(cwd, path)).map((row) => header.map((name) => rounded(row[name])));
    for (const fields of shown) {
      expect(rows, path).toContainEqual(fields.map(rounded));
    }
  }
}

test("the README's commands run, and give what it shows", () => follow('README.md', installed()));

test('the study of rare molecules runs, and gives what its page shows', () => follow('docs/rare.md', installed()));

describe('the tutorial', () => {
  const tutorial = installed();
  const read = (path, { cwd } = tutorial) => readFileSync(join(cwd, path), 'utf8');
  beforeAll(() => follow('docs/tutorial.md', tutorial), 120_000);

  test('is the study that `npm start` runs', () => {
    const started = installed();
    expect(started.execute('sh', '-ec', readJson(join(ROOT, 'package.json')).scripts.start).status).toBe(0);
    expect(read('results/study.differences.tsv', started)).toBe(read('results/study.differences.tsv'));
    expect(read('results/demo.patterns.tsv', started)).toMatch(/^sample\t/);
  }, 120_000);

  test('shows the figure that it saves', () => {
    const words = (svg) => svg.replace(/<[^>]*>/g, ' ').split(/\s+/);
    expect(words(textOf('docs/demo.svg'))).toEqual(words(read('results/paper.figures/amplicon6.differences.svg')));
  });

  test('loads tables in pandas with every name as text', ({ skip }) => {
    if (tutorial.execute('python3', '-c', 'import pandas').status !== 0) skip('pandas is not installed');
    writeFileSync(join(tutorial.cwd, 'names.tsv'), 'sample\tregion\tloss\n007\tNA\tNA\n');
    const code = `${blocksOf('docs/tutorial.md', 'python')[0]}print(read("names.tsv").values.tolist())`;
    expect(tutorial.execute('python3', '-c', code).stdout).toMatch(/case1 +36\n[^]*\[\['007', 'NA', nan\]\]/);
  });

  test('and in R', ({ skip }) => {
    if (tutorial.execute('Rscript', '--version').status !== 0) skip('R is not installed');
    writeFileSync(join(tutorial.cwd, 'names.tsv'), 'sample\tregion\tloss\n007\tNA\tNA\n');
    const checks =
      'row <- read("names.tsv"); cat(sum(frequencies$case1), row$sample, is.na(row$region), is.na(row$loss))';
    writeFileSync(join(tutorial.cwd, 'load.R'), `${blocksOf('docs/tutorial.md', 'r')[0]}${checks}\n`);
    const [total, ...others] = tutorial.execute('Rscript', 'load.R').stdout.split(' ');
    expect([Number(total), ...others]).toEqual([expect.closeTo(7, 3), '007', 'FALSE', 'TRUE']);
  });
});

test.each(blocksOf('docs/api.md', 'js'))('the example of the library runs (%#)', (code) => {
  const { cwd, execute } = installed();
  writeFileSync(join(cwd, 'example.mjs'), code);
  expect(execute(process.execPath, 'example.mjs')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/\d/),
  });
});

test('the generated tables are current; `npm run docs` renews them', () => {
  for (const { current, wanted } of pages) expect(current).toBe(wanted);
});

test('every link between pages leads to a file and a heading', () => {
  const paths = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (path) =>
    textOf(path)
      .match(/^#+ .*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/^#+ |[^\p{L}\d -]/gu, '')
          .replaceAll(' ', '-'),
      );
  for (const path of paths) {
    for (const [link, file, anchor] of textOf(path).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = file === '' ? path : join(dirname(path), file);
      expect(existsSync(join(ROOT, target)), `${path}: ${link}`).toBe(true);
      if (anchor !== '') expect(anchorsOf(target), `${path}: ${link}`).toContain(anchor);
    }
  }
});
