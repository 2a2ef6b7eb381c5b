import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ArgumentsCamelCase, Argv } from 'yargs';
import { UsageError } from '../base/errors.js';
import { listed } from '../base/text.js';
import { VERSION } from '../system/version.js';
import type { Command, Flag } from './command.js';
import { COMMANDS } from './commands/index.js';
import type { Terminal } from './terminal.js';

// The CommonJS build of yargs loads in half the time, and wraps help between words.
const yargs = createRequire(import.meta.url)('yargs/yargs') as (
  args: readonly string[],
) => Argv & { usageConfiguration(configuration: Record<string, boolean>): Argv };

const flagsOf = ({ groups }: Command): [string, Flag][] =>
  Object.values(groups).flatMap((flags) => Object.entries(flags));
const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function declare(parser: Argv, command: Command): Argv {
  parser.usage(`epiresolve ${command.name} [options]\n\n${command.summary}`);
  for (const [title, flags] of Object.entries(command.groups)) {
    for (const [name, { describe, value, isValueOptional, required, shownDefault, alias }] of Object.entries(flags)) {
      const note = required ? ' [required]' : shownDefault === undefined ? '' : ` [default: ${String(shownDefault)}]`;
      parser.option(name, {
        describe: `${value ? `<${value}> ` : ''}${describe}${note}`,
        group: `${title}:`,
        alias,
        ...(value ? { type: 'string', nargs: isValueOptional ? undefined : 1 } : { type: 'boolean' }),
      });
    }
  }
  const examples = command.examples.map(([line, meaning]) => `  # ${meaning}\n  epiresolve ${line}`);
  return parser.epilogue([`Examples:\n${examples.join('\n')}`, command.epilogue ?? []].flat().join('\n\n'));
}

/** Files in a row after one flag are what the shell makes of a glob. */
function strayArguments(bare: readonly string[], line: readonly string[]): UsageError {
  const at = line.indexOf(bare[0], 1);
  const [flag, first] = [line[at - 2] ?? '', line[at - 1]];
  if (!flag.startsWith('--') || ![first, bare[0]].every((path) => existsSync(path))) {
    return new UsageError(`"${bare[0]}" belongs to no option. Quote a path that has spaces.`);
  }
  const remedy =
    flag === '--bam'
      ? 'List the samples in a sheet for `epiresolve study`, or run each by itself and join them with `epiresolve merge`. For lanes of one library, repeat --bam.'
      : 'Give one.';
  return new UsageError(
    `${flag} takes one file, but got several, as from a shell glob: ${listed([first, ...bare], 3)}. ${remedy}`,
  );
}

function optionsOf(command: Command, args: ArgumentsCamelCase, line: readonly string[]): Record<string, unknown> {
  const bare = args._.slice(1).map(String);
  if (bare.length > 0 && !command.bare) throw strayArguments(bare, line);
  const options: Record<string, unknown> = {};
  const missing: string[] = [];
  for (const [name, { value, isValueOptional, parse, required, repeatable }] of flagsOf(command)) {
    const given = [args[name] ?? [], name === command.bare ? bare : []].flat() as (string | boolean)[];
    if (given.length === 0 && required) missing.push(`--${name}`);
    if (given.length === 0) continue;
    if (value && !isValueOptional && given.some((text) => typeof text !== 'string' || text === ''))
      throw new UsageError(`--${name} needs a value.`);
    if (given.length > 1 && !repeatable) throw new UsageError(`--${name} is given more than once.`);
    const parsed = given.map((text) => (parse ? parse(String(text) || 'true', name) : text));
    options[camelCase(name)] = repeatable ? parsed.flat() : parsed[0];
  }
  if (missing.length > 0) throw new UsageError(`${command.name} needs ${missing.join(', ')}.`);
  return options;
}

/** Parses the arguments, and executes the command that they name. */
export async function dispatch(args: readonly string[], terminal: Terminal): Promise<void> {
  const parser = yargs(args)
    .usageConfiguration({ 'hide-types': true })
    .scriptName('epiresolve')
    .locale('en')
    .usage('epiresolve <command> [options]\n\nError-corrected CpG methylation patterns from bisulphite reads.')
    .parserConfiguration({ 'camel-case-expansion': false, 'dot-notation': false, 'parse-positional-numbers': false })
    .option('quiet', { type: 'boolean', alias: 'q', describe: 'Print only warnings and errors' })
    .version(VERSION)
    .alias('help', 'h')
    .wrap(Math.min(120, process.stdout.columns || 120))
    .strictOptions()
    .exitProcess(false)
    .fail((message, error) => {
      throw error && error.name !== 'YError' ? error : new UsageError(`${message}.`);
    });
  for (const command of COMMANDS) {
    parser.command(
      command.name,
      command.summary,
      (inner) => declare(inner, command),
      (parsed) => {
        terminal.quiet = parsed.quiet === true;
        return command.execute(optionsOf(command, parsed, args) as never, terminal);
      },
    );
  }
  const names = COMMANDS.map(({ name }) => name);
  const word = args.find((arg) => !arg.startsWith('-'));
  const asksForText = args.some((arg) => ['-h', '--help', '--version'].includes(arg));
  if (word === undefined ? !asksForText : word !== 'help' && !names.includes(word)) {
    const fault = args[0] === word && word !== undefined ? `"${word}" is not a command` : 'A command must come first';
    throw new UsageError(`${fault}: use one of ${names.join(', ')}.`);
  }
  await parser.parseAsync();
}
