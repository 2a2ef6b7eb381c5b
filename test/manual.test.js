import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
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

test("the README's commands run, and give what it shows", () => {
  const { cwd, execute } = installed();
  expect(execute('sh', '-ec', readJson(join(ROOT, 'package.json')).scripts.start).status).toBe(0);
  const commands = blocksOf('README.md', 'sh').filter((block) => block.startsWith('epiresolve'));
  expect(commands.length).toBeGreaterThan(0);
  for (const block of commands) expect(execute('sh', '-ec', block).status, block).toBe(0);

  const [header, ...shown] = blocksOf('README.md', 'text')[0]
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const rows = readTsv(join(cwd, 'results/demo.patterns.tsv'));
  const rounded = (value) => (typeof value === 'number' ? String(Number(value.toFixed(3))) : value);
  for (const fields of shown) {
    const row = rows.find(({ region, pattern }) => region === fields[0] && pattern === fields[1]);
    expect(header.map((name) => rounded(row[name]))).toEqual(fields.map((field) => rounded(Number(field) || field)));
  }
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
