import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { MemoryError } from '../base/errors.js';
import { packageFile } from '../system/package-files.js';
import { addressSpaceLeft } from '../system/process-limits.js';
import type { KernelExports } from './exports.js';
import type { Fault } from './layout/interface.js';

interface Memory {
  buffer: ArrayBuffer;
}

declare const WebAssembly:
  | undefined
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Memory: new (pages: { initial: number }) => Memory;
      Instance: new (module: object, imports: object) => { exports: KernelExports };
    };

/** As assembly/host.ts declares it. */
export interface Host {
  refuse: (fault: Fault, given: number, expected: number) => never;
  loadSegment?: (segment: number) => void;
}

const PAGE_BYTES = 2 ** 16;
/** More than chunks of short reads need. Growing detaches the buffer, which slows every typed array in the thread. */
const WORKING_BYTES = 2 ** 24;

/** Null where the processor lacks SIMD. */
let compiled: object | null | undefined;

function outOfMemory(): never {
  throw new MemoryError(
    'Out of memory while calling reads, so nothing was written. Give the job more, or fewer --threads.',
  );
}

/** Undefined under `ulimit -v`, since V8 reserves 10 GB of address space for each instance, and under `--jitless`. */
function asWebAssembly(pages: number, host: object): [KernelExports, Memory] | undefined {
  if (typeof WebAssembly === 'undefined' || addressSpaceLeft() < Infinity) return undefined;
  if (compiled === undefined) {
    const bytes = readFileSync(packageFile('dist/kernel/kernel.wasm'));
    compiled = WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null;
  }
  if (compiled === null) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: pages });
    return [new WebAssembly.Instance(compiled, { env: { memory }, 'host.js': host }).exports, memory];
  } catch (error) {
    // The system has a limit that it does not tell.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function asJavaScript(pages: number, host: object): [KernelExports, Memory] {
  const path = fileURLToPath(packageFile('dist/kernel/portable.cjs'));
  const instantiate = createRequire(path)(path) as (imports: object) => KernelExports;
  const memory = { buffer: new ArrayBuffer(pages * PAGE_BYTES) };
  return [instantiate({ env: { memory }, 'host.js': host }), memory];
}

/** An instance of the kernel, with a memory of its own. A view of that memory holds until the kernel is next called. */
export class Kernel {
  readonly exports: KernelExports;
  private readonly memory: Memory;

  /** `heldBytes` is about how much the host will allocate. */
  constructor({ refuse, loadSegment = () => undefined }: Host, heldBytes = 0) {
    const pages = Math.ceil((WORKING_BYTES + heldBytes) / PAGE_BYTES);
    const host = { refuse, loadSegment, outOfMemory };
    [this.exports, this.memory] = asWebAssembly(pages, host) ?? asJavaScript(pages, host);
  }

  bytes(at: number, length: number): Buffer {
    return Buffer.from(this.memory.buffer, at, length);
  }

  words(at: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, at, length);
  }

  /** Copies `values` in, and gives their address. */
  place(values: ArrayLike<number>): number {
    const at = this.exports.allocate(4 * values.length);
    this.words(at, values.length).set(values);
    return at;
  }
}
