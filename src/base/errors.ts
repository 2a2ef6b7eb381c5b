/** A fault in the input data. The message names the file, the place and the remedy. Exit code 1. */
export class DataError extends Error {
  override name = 'DataError';
}

/** The job lacked memory, and may succeed with more. Exit code 104. Those who catch a `DataError` catch this too. */
export class MemoryError extends DataError {
  override name = 'MemoryError';
}

/** Whether V8, zlib or the system could not allocate memory or a thread. */
export function lacksMemory(error: unknown): boolean {
  if (error instanceof DataError || !(error instanceof Error)) return error instanceof MemoryError;
  const { code = '' } = error as NodeJS.ErrnoException;
  return (
    /^(ENOMEM|Z_MEM_ERROR|ERR_(WORKER_OUT_OF_MEMORY|WORKER_INIT_FAILED|MEMORY_ALLOCATION_FAILED))$/.test(code) ||
    /allocation failed|(could not|cannot) allocate/i.test(error.message)
  );
}

/** An option that is missing, malformed or out of range. Exit code 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EEXIST: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Give the path of a file',
  EACCES: 'permission denied. Check who may use it',
  EPERM: 'permission denied. Check who may use it',
  EROFS: 'the file system is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space or choose another place',
  EDQUOT: 'the disk quota is used up. Free some space or choose another place',
  EFBIG: 'the file is larger than this system allows. Raise the limit or choose another place',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
};

export const errorMessage = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Turns a failure of the file system or of zlib into a `DataError` that names the file. Others pass unchanged. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const code: unknown = (error as NodeJS.ErrnoException | undefined)?.code;
  if (typeof code !== 'string' || code.startsWith('ERR_') || lacksMemory(error)) return error;
  if (code === 'ENOENT' && action === 'read' && /[*?]/.test(path)) {
    return new DataError(
      `Cannot read ${path}: no such file. A glob works only where the shell expands it: unquoted, and with a match.`,
      { cause: error },
    );
  }
  const cause = code.startsWith('Z_')
    ? `its compressed data is damaged or cut off (${errorMessage(error)}). Copy or make the file again`
    : (SYSTEM_CAUSES[code] ?? errorMessage(error));
  return new DataError(`Cannot ${action} ${path}: ${cause}.`, { cause: error });
}
