// What a user is told of a run that still succeeds.
import { advised, type Run } from './advice.js';
import { CATALOGUE, entryOf, type Code, type FieldsOf } from './catalogue.js';
import type { Entry } from './entry.js';

export interface Message {
  /** Stable between releases. `epiresolve explain CODE` says what it means. */
  code: string;
  level: 'warning' | 'notice';
  /** What was found and what to do, in a line or two. */
  text: string;
  /** The regions, samples and figures behind `text`. A list is cut off after its first 100 entries. */
  fields: Record<string, unknown>;
}

/** MessageLog, and their texts by level. */
export interface Said {
  /** The worst first. */
  messages: Message[];
  warnings: string[];
  notices: string[];
}

const MOST_KEPT = 100;

/** `runs` are those that its advice is for. */
export function worded(code: Code, fields: Record<string, unknown>, runs: readonly Run[]): Message {
  const { level, say, remedy = [] }: Entry<never> = CATALOGUE[code];
  const advice = remedy.map((part) => advised(typeof part === 'string' ? part : fields[part[0]] ? part[1] : '', runs));
  const kept = Object.entries(fields).map(
    ([name, value]) => [name, Array.isArray(value) ? value.slice(0, MOST_KEPT) : value] as const,
  );
  return {
    code,
    level,
    text: [say(fields as never), ...advice].filter(Boolean).join(' '),
    fields: Object.fromEntries(kept),
  };
}

/** A message whose advice depends on no run. */
export const messageOf = <C extends Code>(code: C, ...[fields]: FieldsOf<C>): Message =>
  worded(code, { ...fields }, []);

/** Takes what is found. Advice depends on the run's options, so the wording is left until they are known. */
export class MessageLog {
  private readonly found = new Map<string, [Code, Record<string, unknown>]>();

  add<C extends Code>(code: C, ...[fields]: FieldsOf<C>): void {
    this.found.set(JSON.stringify([code, fields]), [code, { ...fields }]);
  }

  worded(...runs: Run[]): Message[] {
    return Array.from(this.found.values(), ([code, fields]) => worded(code, fields, runs));
  }
}

const CODES = Object.keys(CATALOGUE);

const rankOf = ({ code, level }: Message): number =>
  (level === 'notice' ? 2 : entryOf(code)?.isGrave ? 0 : 1) * CODES.length + Math.max(0, CODES.indexOf(code));

/** Each once, and in order. */
export function said(all: readonly Message[]): Said {
  const messages = [...new Map(all.map((message) => [message.text, message])).values()].sort(
    (a, b) => rankOf(a) - rankOf(b),
  );
  const texts = (wanted: Message['level']): string[] =>
    messages.filter(({ level }) => level === wanted).map(({ text }) => text);
  return { messages, warnings: texts('warning'), notices: texts('notice') };
}
