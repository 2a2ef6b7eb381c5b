import { existsSync, statSync } from 'node:fs';

/** The same for two paths exactly when they are one file; undefined if there is none. */
export function fileIdentity(path: string): string | undefined {
  const status = existsSync(path) ? statSync(path, { bigint: true }) : undefined;
  return status && `${status.dev}:${status.ino}`;
}
