import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { DataError, fileError } from '../base/errors.js';
import { beforeEnd } from '../system/signals.js';
import { isForeign } from './foreign-files.js';

/** Text that waits longer outlives the young heap, and is then slow to be freed. */
const BUFFERED_CHARACTERS = 2 ** 15;

/** A file being written under its temporary name. Failures name the file by its final one. */
export class StagedFile {
  private pending = '';

  constructor(
    private readonly handle: FileHandle,
    private readonly finalPath: string,
  ) {}

  async write(content: string | Uint8Array): Promise<void> {
    if (typeof content === 'string') this.pending += content;
    if (typeof content === 'string' && this.pending.length < BUFFERED_CHARACTERS) return;
    await this.flush(typeof content === 'string' ? undefined : content);
  }

  async close(): Promise<void> {
    await this.flush();
    await this.handle.close().catch((error: unknown) => this.fail(error));
  }

  private async flush(bytes?: Uint8Array): Promise<void> {
    const text = this.pending;
    this.pending = '';
    try {
      if (text !== '') await this.handle.writeFile(text);
      if (bytes) await this.handle.writeFile(bytes);
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): never {
    throw fileError('write', this.finalPath, error);
  }
}

/**
 * Files that appear in a folder together or not at all. They are written into a hidden folder inside it, and renamed
 * into place in one uninterrupted step once all are whole.
 */
export class Staging {
  private hidden?: string;
  private stopWatching?: () => void;
  private readonly entries = new Set<string>();
  private readonly obsolete = new Set<string>();
  private readonly handles = new Set<FileHandle>();

  private constructor(private readonly folder: string) {}

  /** Runs `body`, then publishes what it staged. If it fails, or a signal ends the process, nothing is left. */
  static async using<T>(folder: string, body: (staging: Staging) => Promise<T>): Promise<T> {
    const staging = new Staging(folder);
    try {
      const result = await body(staging);
      // Gives a signal that arrived during the last computation its turn.
      await nextTurn();
      await nextTurn();
      staging.publish();
      return result;
    } finally {
      await Promise.allSettled([...staging.handles].map((handle) => handle.close()));
      staging.discard();
    }
  }

  /** Where the file or folder `name` lies until it is published. */
  pathOf(name: string): string {
    return join(this.hiddenFolder(), name);
  }

  /** `name` may lie one folder down. Files are published in the order in which they were opened. */
  async open(name: string, isPublished = true): Promise<StagedFile> {
    const finalPath = join(this.folder, name);
    try {
      mkdirSync(dirname(this.pathOf(name)), { recursive: true });
      const handle = await open(this.pathOf(name), 'w');
      if (isPublished) this.entries.add(name.split('/', 1)[0]);
      for (const other of this.handles) if (other.fd < 0) this.handles.delete(other);
      this.handles.add(handle);
      return new StagedFile(handle, finalPath);
    } catch (error) {
      throw fileError('write', finalPath, error);
    }
  }

  async write(name: string, pieces: Iterable<string | Uint8Array>): Promise<void> {
    const file = await this.open(name);
    for (const piece of pieces) await file.write(piece);
    await file.close();
  }

  /** Has `name` removed on publishing, unless it is written anew: it would pass for a part of these results. */
  supersede(name: string): void {
    this.obsolete.add(name);
  }

  private hiddenFolder(): string {
    if (this.hidden !== undefined) return this.hidden;
    this.stopWatching ??= beforeEnd(() => this.discard());
    try {
      mkdirSync(this.folder, { recursive: true });
      return (this.hidden = mkdtempSync(join(this.folder, '.epiresolve-partial-')));
    } catch (error) {
      throw fileError('write', this.folder, error);
    }
  }

  private publish(): void {
    const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
    const blocked = [...this.entries].find((name) => isFolder(join(this.folder, name)) && !isFolder(this.pathOf(name)));
    if (blocked)
      throw new DataError(`Cannot write ${join(this.folder, blocked)}: it is a folder. Choose another name.`);
    const names = [...this.obsolete].filter((name) => !this.entries.has(name)).concat([...this.entries]);
    for (const name of names) {
      const path = join(this.folder, name);
      try {
        const isWritten = this.entries.has(name);
        if (isFolder(path)) this.replaceFolder(path, isWritten ? this.pathOf(name) : undefined);
        else {
          if (!isWritten || isFolder(this.pathOf(name))) rmSync(path, { force: true });
          if (isWritten) renameSync(this.pathOf(name), path);
        }
      } catch (error) {
        throw fileError('write', path, error);
      }
    }
  }

  /** Only what an earlier run wrote there goes. */
  private replaceFolder(path: string, staged: string | undefined): void {
    const entries = readdirSync(path, { withFileTypes: true });
    const foreign = new Set(entries.filter((entry) => isForeign(path, entry)).map(({ name }) => name));
    for (const { name } of entries) if (!foreign.has(name)) rmSync(join(path, name));
    if (staged === undefined) return foreign.size === 0 ? rmSync(path, { recursive: true }) : undefined;
    for (const name of readdirSync(staged)) {
      if (foreign.has(name)) renameSync(join(path, name), join(path, `edited-${Date.now()}.${name}`));
      renameSync(join(staged, name), join(path, name));
    }
  }

  private discard(): void {
    this.stopWatching?.();
    if (this.hidden !== undefined) rmSync(this.hidden, { recursive: true, force: true, maxRetries: 3 });
  }
}
