import { MessageLog } from '../../messages/message.js';

// A name in a table must stay text: a spreadsheet runs a cell that starts with = + - or @ as a formula.
const FORMULA = /^'*\s*[=+\-@]/;

/** Quotes what holds a quote, a tab or a line end. */
export const quoteCell = (text: string): string => (/["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Also puts an apostrophe before what looks like a formula. */
export const escapeCell = (text: string): string => quoteCell(FORMULA.test(text) ? `'${text}` : text);

/** Undoes `escapeCell` on a field that has been split and unquoted. */
export const unescapeCell = (field: string): string =>
  field[0] === "'" && FORMULA.test(field) ? field.slice(1) : field;

/** What R or pandas reads as a missing value by default, even in quotes. */
const READ_AS_MISSING = /^(NA|N\/A|n\/a|#N\/A|#NA|<NA>|-?NaN|-?nan|NULL|null|None)$/;

export function warnOfMissingNames(kind: 'sample' | 'region', names: Iterable<string>, messages: MessageLog): void {
  for (const name of names) {
    if (!READ_AS_MISSING.test(name)) continue;
    messages.add('name_like_missing', { kind, name });
  }
}
