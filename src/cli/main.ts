import { DataError, UsageError, errorMessage, lacksMemory } from '../base/errors.js';
import { WebAssemblyError } from '../formats/web-assembly.js';
import { COMMANDS } from './commands/index.js';
import { dispatch } from './parser.js';
import { Terminal } from './terminal.js';

/** Pipelines made from nf-core's template retry this status with more memory. */
const OUT_OF_MEMORY = 104;

/** Runs the command line and gives its exit code: 0 on success, 1 for bad data, 2 for bad usage, or `OUT_OF_MEMORY`. */
export async function main(args: readonly string[]): Promise<number> {
  // A reader that leaves early, as in `| head`, is no reason to lose a run.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const terminal = new Terminal(process.stderr);
  try {
    await dispatch(args, terminal);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
      const command = COMMANDS.some(({ name }) => name === args[0]) ? `${args[0]} ` : '';
      terminal.print(`Error: ${error.message}\nSee: epiresolve ${command}--help`);
      return 2;
    }
    if (error instanceof WebAssemblyError && error.isAvoidable) {
      return (await import('./relaunch.js')).relaunch(args);
    }
    if (lacksMemory(error)) {
      const general = `Out of memory (${errorMessage(error)}), so nothing was written. Give the job more, or fewer --threads.`;
      terminal.print(`Error: ${error instanceof DataError ? error.message : general}`);
      return OUT_OF_MEMORY;
    }
    if (error instanceof DataError) terminal.print(`Error: ${error.message}`);
    else
      terminal.print(
        `Error: epiresolve failed unexpectedly. Please report this:\n${(error as Error).stack ?? String(error)}`,
      );
    return 1;
  }
}
