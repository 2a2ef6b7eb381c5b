// The library is called from JavaScript too, where nothing else stops an option of the wrong type or name.
import { UsageError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import { messageOf, type Message } from '../messages/message.js';

const isNumber = (value: unknown): boolean => typeof value === 'number';
const isText = (value: unknown): boolean => typeof value === 'string';
const isListOf = (isItem: (item: unknown) => boolean, value: unknown): boolean =>
  (Array.isArray(value) || ArrayBuffer.isView(value)) && Array.from(value as ArrayLike<unknown>).every(isItem);

const TYPES = {
  'a number': isNumber,
  'a string': isText,
  'true or false': (value) => typeof value === 'boolean',
  'a function': (value) => typeof value === 'function',
  'an object': (value) => typeof value === 'object' && !Array.isArray(value),
  'an array of strings': (value) => isListOf(isText, value),
  'a string or an array of strings': (value) => isText(value) || isListOf(isText, value),
  'true, false or an array of strings': (value) => typeof value === 'boolean' || isListOf(isText, value),
  'an array of numbers': (value) => isListOf(isNumber, value),
  'a number or an array of numbers': (value) => isNumber(value) || isListOf(isNumber, value),
} satisfies Record<string, (value: unknown) => boolean>;

/** The type of every option of `Options`, so that the compiler notices one that is left out. */
export type OptionTypes<Options> = { readonly [Name in keyof Required<Options>]: keyof typeof TYPES };

const shown = (value: unknown): string =>
  typeof value === 'string'
    ? `the string ${quoted(value)}`
    : Array.isArray(value)
      ? `[${String(value)}]`
      : String(value);
const folded = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/**
 * Refuses an option of the wrong type, or a `required` one that is missing. Gives the options that `caller` knows,
 * less those that are undefined or null, and a warning for each that it does not know.
 */
export function checkOptions<Options extends object>(
  caller: string,
  given: Options,
  types: Readonly<Record<string, keyof typeof TYPES>>,
  required: readonly string[],
): { options: Options; warnings: Message[] } {
  if (typeof given !== 'object' || given === null) throw new UsageError(`${caller} needs an object of options.`);
  const options: Record<string, unknown> = {};
  for (const [name, type] of Object.entries(types)) {
    const value = (given as Record<string, unknown>)[name] ?? undefined;
    if (value === undefined && required.includes(name)) throw new UsageError(`${caller} needs the option ${name}.`);
    if (value === undefined) continue;
    if (!TYPES[type](value))
      throw new UsageError(`The option ${name} of ${caller} must be ${type}, not ${shown(value)}.`);
    options[name] = value;
  }
  const unknown = Object.entries(given).filter(([name, value]) => !Object.hasOwn(types, name) && value !== undefined);
  const warnings = unknown.map(([name]) => {
    const meant = Object.keys(types).find((known) => folded(known) === folded(name));
    return messageOf('unknown_option', { caller, option: name, meant });
  });
  return { options: options as Options, warnings };
}

/** For a function whose result has no place for warnings. */
export function emitWarnings(warnings: readonly Message[]): void {
  for (const { text } of warnings) process.emitWarning(text, 'EpiresolveWarning');
}
