import type { BAI } from '@gmod/bam';

/** What the @gmod packages read from. */
export type FileHandle = BAI['filehandle'];

/** A handle over a function that reads ranges, for parsers that use nothing but `read`. */
export function rangeHandle(read: (length: number, position: number) => Promise<Uint8Array>): FileHandle {
  return { read } as FileHandle;
}

/** A handle over bytes already read and checked, for parsers that use nothing but `readFile`. */
export function memoryHandle(bytes: Uint8Array): FileHandle {
  return { readFile: () => Promise.resolve(bytes) } as FileHandle;
}
