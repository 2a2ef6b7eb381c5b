// People keep their own work beside saved figures and split tables. Replacing such a folder must not take it.
import { readFileSync, readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { FIGURE_NAMES, isChosen } from './figure-names.js';

/** A drawing program or a spreadsheet starts its files otherwise. */
const FIGURE_START = '<svg xmlns="http://www.w3.org/2000/svg" aria-label=';
const TABLE_START = 'sample\tregion\tpattern\t';

function isOurs(folder: string, entry: Dirent): boolean {
  const [name, extension] = entry.name.split('.').slice(-2);
  const start = extension === 'tsv' ? TABLE_START : extension === 'svg' && isChosen(FIGURE_NAMES, name) && FIGURE_START;
  return entry.isFile() && start !== false && readFileSync(join(folder, entry.name), 'latin1').startsWith(start);
}

/** The names in a folder of results that no release wrote. */
export const foreignFiles = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !isOurs(folder, entry))
    .map(({ name }) => name);
