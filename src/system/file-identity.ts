import { existsSync, fstatSync, statSync } from 'node:fs';

/** The same for two paths exactly when they are one file; undefined if there is none. */
export function fileIdentity(path: string): string | undefined {
  const status = existsSync(path) ? statSync(path, { bigint: true }) : undefined;
  return status && `${status.dev}:${status.ino}`;
}

/** As `fileIdentity`, but only for what can be read just once: a pipe, or standard input, which is `-`. */
export function pipeIdentity(path: string): string | undefined {
  if (path !== '-' && !existsSync(path)) return undefined;
  const status = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  return path === '-' || status.isFIFO() ? `${status.dev}:${status.ino}` : undefined;
}
