import { chanceText, grouped } from '../../base/text.js';

/** Stands for a value that the tables give as NA. */
export const NO_VALUE = '–';

export const formatCount = (value: number): string => (Number.isNaN(value) ? NO_VALUE : grouped(value));

export const formatDecimal = (value: number): string =>
  Number.isNaN(value) ? NO_VALUE : String(Number(value.toPrecision(3)));

/** Three significant digits, and more where those would round a share below 1 to 100%. */
export function formatPercent(share: number, digits = 3): string {
  if (Number.isNaN(share)) return NO_VALUE;
  const rounded = Number((100 * share).toPrecision(digits));
  return rounded === 100 && share < 1 && digits < 8 ? formatPercent(share, digits + 1) : `${rounded}%`;
}

/** A difference of shares, in percentage points. */
export function formatPoints(difference: number): string {
  if (Number.isNaN(difference)) return NO_VALUE;
  const size = Math.abs(100 * difference);
  return `${difference < 0 ? '−' : difference > 0 ? '+' : ''}${size > 0 && size < 0.05 ? Number(size.toPrecision(1)) : size.toFixed(size < 1 ? 2 : 1)}`;
}

/** A p-value or a q-value. */
export const formatChance = (value: number): string => (Number.isNaN(value) ? NO_VALUE : chanceText(value));

/** Cuts out the middle, since names tend to differ at their ends. */
export function shortened(name: string, most: number): string {
  const letters = Array.from(name);
  if (letters.length <= most) return name;
  const kept = Math.floor((most - 1) / 2);
  return `${letters.slice(0, most - 1 - kept).join('')}…${letters.slice(-kept).join('')}`;
}

/** Drops the alternatives that do not apply. */
export const present = <Item>(items: readonly (Item | false | undefined)[]): Item[] =>
  items.filter((item): item is Item => item !== false && item !== undefined);

export const capitalised = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

/** With its interval, if it has one. */
export const formatShare = (share: number, low: number, high: number): string =>
  formatPercent(share) + (Number.isNaN(low) ? '' : ` (${formatPercent(low)}–${formatPercent(high)})`);
