// Checks of options, shared by the command line and the library.
import { UsageError } from '../base/errors.js';

/** Throws unless `holds`. `flag` is the option's name on the command line. */
export function demand(holds: boolean, flag: string, wanted: string, value: unknown): void {
  if (!holds) throw new UsageError(`--${flag} must be ${wanted}, not ${String(value)}.`);
}

export function checkWhole(flag: string, value: number, least: number, most = 2 ** 31 - 1): void {
  const range = most === 2 ** 31 - 1 ? `of ${least} or more` : `from ${least} to ${most}`;
  demand(Number.isInteger(value) && value >= least && value <= most, flag, `a whole number ${range}`, value);
}

export function checkRate(flag: string, value: number): void {
  demand(
    typeof value === 'number' && value >= 0 && value < 0.5,
    flag,
    'a probability of at least 0 and below 0.5 (0.01 for 1%)',
    value,
  );
}

export function checkChoice(flag: string, value: string, choices: readonly string[]): void {
  demand(choices.includes(value), flag, `one of ${choices.join(', ')}`, value);
}

/** `defaults`, with each value that `options` gives for one of its keys. */
export function withDefaults<T extends object>(defaults: T, options: Partial<T>): T {
  const entries = Object.entries(defaults).map(([key, value]: [string, unknown]) => [
    key,
    options[key as keyof T] ?? value,
  ]);
  return Object.fromEntries(entries) as T;
}
