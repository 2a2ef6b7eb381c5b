import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

/**
 * Every thread compiles the hot code anew, which takes a fifth of a short run. Inlining less halves that, and the result
 * is no slower. Inlined array methods also make arrays of another kind, for which their users are then compiled again.
 */
const FLAGS = [
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
];

/** The last V8 that is known to have these flags. One that lacked any would say so on standard error. */
const LAST_KNOWN_VERSION = 14;

/** Workers inherit it. */
const IS_ALLOWED = 'epiresolve.tuneCompiler';

let isSettled = false;

/** The flags hold for the whole process, so the command allows them and the library does not. */
export function allowTuning(): void {
  setEnvironmentData(IS_ALLOWED, parseInt(process.versions.v8) <= LAST_KNOWN_VERSION);
}

/** To be called once the work starts. With other flags, Node cannot use the compiled form of its own modules. */
export function tuneCompiler(): void {
  if (!isSettled && getEnvironmentData(IS_ALLOWED)) setFlagsFromString(FLAGS.join(' '));
  isSettled = true;
}
