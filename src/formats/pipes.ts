// Inputs that can be read only once, and their copies for a command that needs them again.
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { appendFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../base/errors.js';
import { pipeIdentity } from '../system/file-identity.js';
import { beforeEnd } from '../system/signals.js';
import { ByteSource } from './byte-source.js';

interface Copy {
  path: string;
  /** What messages call the pipe. */
  name: string;
  sha256: string;
}

export interface PipeCopies {
  /** By the path that the user gave. */
  copies?: ReadonlyMap<string, Copy>;
}

/** Calls `body` with the decompressed content of a file, a pipe, or the pipe's copy. */
export function usingContent<T>(
  path: string,
  { copies }: PipeCopies,
  body: (content: ByteSource) => Promise<T>,
): Promise<T> {
  const copy = copies?.get(path);
  return ByteSource.using(copy?.path ?? path, async (file) => body(await file.decompressed()), copy?.name);
}

function copyOf(pipe: string, path: string): Promise<Copy> {
  return ByteSource.using(pipe, async (source) => {
    const hash = createHash('sha256');
    await writeFile(path, '');
    for await (const piece of source.pieces()) {
      hash.update(piece);
      await appendFile(path, piece);
    }
    return { path, name: source.name, sha256: hash.digest('hex') };
  });
}

/** Calls `body` with a temporary copy of each of `paths` that is a pipe. */
export async function withPipesCopied<T>(
  paths: readonly (string | undefined)[],
  body: (copies: PipeCopies['copies']) => Promise<T>,
): Promise<T> {
  const pipes = paths.filter((path) => path !== undefined).filter(pipeIdentity);
  if (pipes.length === 0) return body(undefined);
  let folder: string | undefined;
  const remove = (): void => {
    cancelRemoval();
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  };
  const cancelRemoval = beforeEnd(remove);
  const copies = new Map<string, Copy>();
  try {
    try {
      folder = mkdtempSync(join(tmpdir(), 'epiresolve-pipes-'));
      for (const pipe of pipes) {
        const earlier = [...copies].find(([other]) => pipeIdentity(other) === pipeIdentity(pipe));
        copies.set(pipe, earlier?.[1] ?? (await copyOf(pipe, join(folder, String(copies.size)))));
      }
    } catch (error) {
      throw fileError('write', `a copy of ${pipes[copies.size]} in ${tmpdir()}`, error);
    }
    return await body(copies);
  } finally {
    remove();
  }
}
