// A name in a table must stay text: a spreadsheet runs a cell that starts with = + - or @ as a formula.
const FORMULA = /^'*\s*[=+\-@]/;

/** Puts an apostrophe before what looks like a formula, and quotes what holds a quote, a tab or a line end. */
export function escapeCell(text: string): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Undoes `escapeCell` on a field that has been split and unquoted. */
export const unescapeCell = (field: string): string =>
  field[0] === "'" && FORMULA.test(field) ? field.slice(1) : field;
