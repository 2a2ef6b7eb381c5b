import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe } from 'vitest';
import { MessageLog, said } from '../../src/messages/message.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EXECUTABLE = join(ROOT, 'bin/epiresolve.js');
export const TABLES = ['regions.tsv', 'patterns.tsv', 'sites.tsv', 'counts.tsv'];

const scratch = mkdtempSync(join(tmpdir(), 'epiresolve-test-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A new empty folder, removed when the test file ends. */
export const newFolder = () => mkdtempSync(join(scratch, 'case-'));

export function newFile(name, content) {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Arguments from flags: `{ minMapq: 3, quiet: true }` gives `--min-mapq=3 --quiet`. */
export const toArguments = (flags) =>
  Object.entries(flags).map(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? flag : `${flag}=${value}`;
  });

/** Runs the real executable. */
export function epiresolve(command, flags = {}, spawnOptions = {}) {
  const args = [EXECUTABLE, ...[command].flat(), ...toArguments(flags)];
  return spawnSync(process.execPath, args, { encoding: 'utf8', ...spawnOptions });
}

/** A TSV as objects, with numbers as numbers. */
export function parseTsv(text) {
  const [header, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const value = (field) => (/^-?[1-9]|^0(\.|$)/.test(field) && !Number.isNaN(Number(field)) ? Number(field) : field);
  return rows.map((fields) => Object.fromEntries(header.map((name, column) => [name, value(fields[column])])));
}

export const readTsv = (path) => parseTsv(readFileSync(path, 'utf8'));
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const tablesOf = (prefix) =>
  [...TABLES, 'levels.tsv'].map((suffix) => readFileSync(`${prefix}.${suffix}`, 'utf8'));

export function samtools(...args) {
  const { status, stdout, stderr } = spawnSync('samtools', args, { maxBuffer: 2 ** 30 });
  if (status !== 0) throw new Error(`samtools ${args.join(' ')}: ${stderr}`);
  return stdout;
}

/** `describe` for tests that need samtools: skipped, saying so, where it is absent. */
export function describeWithSamtools(name, body) {
  if (!spawnSync('samtools', ['--version']).error) return describe(name, body);
  console.warn(`Skipped "${name}": samtools is not on the PATH.`);
  return describe.skip(`${name} (samtools is absent)`, body);
}

export const messageLog = () => new MessageLog();

/** The texts in a log, by level. */
export function textsIn(log) {
  const { warnings, notices } = said(log.worded());
  return { warnings, notices };
}
