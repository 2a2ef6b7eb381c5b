// The @gmod packages decompress in WebAssembly, for which V8 reserves 10 GB of address space, however little is used.
import { MemoryError } from '../base/errors.js';
import { addressSpaceLeft } from '../system/process-limits.js';

declare const WebAssembly: { Memory: new (pages: { initial: number; maximum: number }) => unknown };

/** Makes V8 check bounds in code instead, and reserve only what is needed. From Node 20.15, and only at its start. */
const LEAN_OPTION = '--disable-wasm-trap-handler';

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;

/** V8 would still reserve as much as it can get of the 4 GB to which a memory may grow, and leave little for the heap. */
export const leanOptions = (): string[] => [
  LEAN_OPTION,
  `--wasm-max-mem-pages=${Math.min(MOST_PAGES, Math.floor(addressSpaceLeft() / 4 / PAGE_BYTES))}`,
];

const isLean = (): boolean => [...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(LEAN_OPTION);

export class WebAssemblyError extends MemoryError {
  /** Whether a process started with `LEAN_OPTION` would fare better than this one. */
  readonly isAvoidable: boolean;

  constructor(task: string) {
    const isAvoidable = process.allowedNodeEnvironmentFlags.has(LEAN_OPTION) && !isLean();
    super(
      `${task} needs more address space than \`ulimit -v\` allows. ` +
        (isAvoidable ? `Set NODE_OPTIONS=${LEAN_OPTION}.` : 'Raise that limit, and use Node 20.15 or later.'),
    );
    this.isAvoidable = isAvoidable;
  }
}

/** Fails where the packages would, but before they print a failure of their own. `task` starts the message. */
export function prepareWebAssembly(task: string): void {
  try {
    new WebAssembly.Memory({ initial: 1, maximum: 1 });
  } catch (error) {
    throw error instanceof RangeError ? new WebAssemblyError(task) : error;
  }
}
