import { setFlagsFromString } from 'node:v8';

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

/** The flags hold for the whole process, so only the command sets them, and not the library. */
export function tuneCompiler(): void {
  if (parseInt(process.versions.v8) <= LAST_KNOWN_VERSION) setFlagsFromString(FLAGS.join(' '));
}
