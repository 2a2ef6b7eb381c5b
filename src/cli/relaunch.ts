import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { leanOptions } from '../formats/web-assembly.js';
import { ENDING_SIGNALS } from '../system/signals.js';

/** The standard streams, and any that the arguments name, as those of the shell's `<(command)` do. */
function streamsFor(args: readonly string[]): (number | 'ignore')[] {
  const kept = [
    0,
    1,
    2,
    ...args.flatMap((arg) => /(?:^|=)\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(arg)?.[1] ?? []).map(Number),
  ];
  return Array.from({ length: Math.max(...kept) + 1 }, (_, stream) => (kept.includes(stream) ? stream : 'ignore'));
}

/** Runs the same command in a Node that needs less address space, and gives its exit code as a shell would. */
export async function relaunch(args: readonly string[]): Promise<number> {
  const line = [...leanOptions(), ...process.execArgv, process.argv[1], ...args];
  // glibc reserves 64 MB of address space for each arena, and makes one for each thread.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env };
  const child = spawn(process.execPath, line, { stdio: streamsFor(args), env });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, 'exit')) as [number, null] | [null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}
