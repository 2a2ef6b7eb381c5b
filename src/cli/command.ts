import { UsageError } from '../base/errors.js';
import type { Terminal } from './terminal.js';

export interface Flag {
  describe: string;
  /** What the value is called in the manual; a flag without one is a switch. */
  value?: string;
  /** Turns the text into the library's option; the default keeps it as it is. */
  parse?: (text: string, flag: string) => unknown;
  /** Without a value, `parse` then gets `true`; with `--no-`, `false`. */
  isValueOptional?: boolean;
  required?: boolean;
  repeatable?: boolean;
  /** Only shown: the library applies it. */
  shownDefault?: string | number | readonly number[];
  alias?: string;
}

/** Flags by name, in groups by title. */
export type FlagGroups = Record<string, Record<string, Flag>>;

export interface Command<Options = never> {
  name: string;
  summary: string;
  groups: FlagGroups;
  /** A repeatable flag whose values may also be given bare. */
  bare?: string;
  examples: [command: string, meaning: string][];
  epilogue?: string;
  /** Takes each flag that was given, parsed, under its name in camel case. Loads what it needs only now. */
  execute(options: Options, terminal: Terminal): Promise<void>;
}

export function parseNumber(text: string, flag: string): number {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) {
    throw new UsageError(`--${flag} must be a number, with a point for decimals, not "${text}".`);
  }
  return Number(text);
}

/** One number stays a number; several, between commas, become a list. */
export function parseNumbers(text: string, flag: string): number | number[] {
  const numbers = text.split(',').map((part) => parseNumber(part, flag));
  return numbers.length === 1 ? numbers[0] : numbers;
}
