import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let missed = 0;

export async function inFolder(body) {
  const folder = mkdtempSync(join(tmpdir(), 'epiresolve-bench-'));
  try {
    await body(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const missedTargets = () => missed;

export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A figure with its target, such as `0.1% (≤ 1%)`, flagged and counted if it is not `met`. */
export function against(figure, target, met) {
  if (!met) missed++;
  return `${figure} (${met ? '' : 'MISSED '}${target})`;
}

/** Prints objects with the same keys as a Markdown table. */
export function printTable(title, rows) {
  const header = Object.keys(rows[0]);
  const lines = [header, header.map(() => '---'), ...rows.map((row) => Object.values(row).map(String))];
  const widths = header.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  console.log(`\n${title}\n`);
  for (const cells of lines) console.log(`| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
}
