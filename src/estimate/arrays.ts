// A typed array with a buffer of its own costs about half a microsecond, which for a table of 30 rows is more than
// the arithmetic. Small arrays are therefore cut from a shared block, as Node's Buffer does.
const BLOCK_BYTES = 1 << 16;
const MOST_POOLED_BYTES = BLOCK_BYTES / 8;

let block = new ArrayBuffer(BLOCK_BYTES);
let used = 0;
/** Enough for a region of a few hundred rows. Past them, blocks are left to the garbage collector. */
const MOST_SCRATCH_BLOCKS = 32;
const scratch: ArrayBuffer[] = [];
/** How many of those are in use; undefined outside `withScratch`. */
let taken: number | undefined;

function nextBlock(): ArrayBuffer {
  if (taken === undefined || taken === MOST_SCRATCH_BLOCKS) return new ArrayBuffer(BLOCK_BYTES);
  if (taken === scratch.length) scratch.push(new ArrayBuffer(BLOCK_BYTES));
  else new Int32Array(scratch[taken]).fill(0);
  return scratch[taken++];
}

/**
 * Runs `body` on blocks that the next call uses again, so its result must hold no array from here. With fresh blocks,
 * thousands of small regions set off a full garbage collection every few dozen.
 */
export function withScratch<T>(body: () => T): T {
  if (taken !== undefined) return body();
  const outer = { block, used };
  [taken, used] = [0, BLOCK_BYTES];
  try {
    return body();
  } finally {
    taken = undefined;
    ({ block, used } = outer);
  }
}

/** The offset of `bytes` fresh bytes in `block`, which it may replace. */
function reserve(bytes: number): number {
  if (used + bytes > BLOCK_BYTES) {
    block = nextBlock();
    used = 0;
  }
  const offset = used;
  used += (bytes + 7) & ~7;
  return offset;
}

/** `length` zeros. */
export function floats(length: number): Float64Array {
  if (8 * length > MOST_POOLED_BYTES) return new Float64Array(length);
  const offset = reserve(8 * length);
  return new Float64Array(block, offset, length);
}

/** `length` zeros. */
export function integers(length: number): Int32Array {
  if (4 * length > MOST_POOLED_BYTES) return new Int32Array(length);
  const offset = reserve(4 * length);
  return new Int32Array(block, offset, length);
}

/** 0, 1, …, length − 1. */
export function sequence(length: number): Int32Array {
  const numbers = integers(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}
