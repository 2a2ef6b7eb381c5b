import { createHash } from 'node:crypto';

const MAX_LENGTH = 100;

/**
 * A file name for a sample or a region. A name that is not safe as it stands, or that only case sets apart from one in
 * `taken`, gets a hash of itself, so that two names never share a file.
 */
export function fileNameFor(name: string, taken = new Set<string>()): string {
  const safe = name.replace(/[^A-Za-z0-9._+-]|^[.+-]/g, '_').slice(0, MAX_LENGTH);
  const isFree = safe === name && !taken.has(safe.toLowerCase());
  taken.add(safe.toLowerCase());
  return isFree ? safe : `${safe}.${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}
