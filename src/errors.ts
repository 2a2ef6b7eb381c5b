/** A fault in the input data. The message names the file, the place and the remedy. Exit code 1. */
export class DataError extends Error {
  override name = 'DataError';
}

/** An option that is missing, malformed or out of range. Exit code 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}
