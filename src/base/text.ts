// Names and numbers, as a sentence has them.

/** Text from an input, made short and printable for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

export const grouped = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');

/** The first few of `names`, for a message. */
export function listed(names: readonly string[], most = 5): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${grouped(names.length - most)} more` : '');
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A p-value or a q-value. */
export const chanceText = (value: number): string => (value < 0.001 ? value.toExponential(0) : value.toPrecision(2));
