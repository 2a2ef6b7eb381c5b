// People keep their own work beside saved figures and split tables. Replacing such a folder must not take it.
import { closeSync, openSync, readSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { FIGURE_NAMES, isChosen } from './figure-names.js';

/** A drawing program or a spreadsheet starts its files otherwise. */
const FIGURE_START = '<svg xmlns="http://www.w3.org/2000/svg" aria-label=';
const TABLE_START = 'sample\tregion\tpattern\t';

function startsWith(path: string, start: string): boolean {
  const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(start.length)];
  try {
    return bytes.toString('latin1', 0, readSync(file, bytes)) === start;
  } finally {
    closeSync(file);
  }
}

/** Whether no release wrote this entry of a folder of results. */
export function isForeign(folder: string, entry: Dirent): boolean {
  const [name, extension] = entry.name.split('.').slice(-2);
  const isFigure = extension === 'svg' && isChosen(FIGURE_NAMES, name);
  if (!entry.isFile() || !(isFigure || extension === 'tsv')) return true;
  return !startsWith(join(folder, entry.name), isFigure ? FIGURE_START : TABLE_START);
}
