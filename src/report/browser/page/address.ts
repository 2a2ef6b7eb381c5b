// The chosen region is in the page's address, so that a link or a reload leads back to it.
import type { DataTable } from './data-table.js';

type Place = Record<string, string>;

/** Selects the row that the address names, or else `fallback`, and again whenever the address changes. */
export function followAddress<Row>(
  table: DataTable<Row>,
  rows: readonly Row[],
  placeOf: (row: Row) => Place,
  fallback?: Row,
): void {
  const named = (): Row | undefined => {
    const wanted = new URLSearchParams(location.hash.slice(1));
    const matches = (row: Row): boolean =>
      Object.entries(placeOf(row)).every(([key, value]) => (wanted.get(key) ?? value) === value);
    return wanted.has('region') ? rows.find(matches) : undefined;
  };
  table.select(named() ?? fallback);
  table.onChoice = (row) => location.replace(`#${new URLSearchParams(placeOf(row)).toString()}`);
  addEventListener('hashchange', () => table.select(named()));
}
