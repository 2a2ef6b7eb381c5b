// What Linux tells of a process's limits. Elsewhere the files are absent, and no limit is known.
import { readFileSync } from 'node:fs';

/** Empty if the file cannot be read. */
export function contentOf(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** The bytes of address space that `ulimit -v` still leaves to this process; Infinity where none is known. */
export function addressSpaceLeft(): number {
  const limit = /^Max address space +(\d+)/m.exec(contentOf('/proc/self/limits'))?.[1];
  const kilobytes = /^VmSize:\s+(\d+)/m.exec(contentOf('/proc/self/status'))?.[1];
  return limit && kilobytes ? Number(limit) - 1024 * Number(kilobytes) : Infinity;
}
