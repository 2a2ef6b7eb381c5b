import { open, type FileHandle } from 'node:fs/promises';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { fileError } from '../base/errors.js';

/** Writes at most `length` bytes into `target` at `offset`, and gives how many; 0 means the end. */
type Fill = (target: Buffer, offset: number, length: number, position: number) => Promise<number>;

function fillFromStream(stream: Readable): Fill {
  const pieces = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let rest: Buffer = Buffer.alloc(0);
  return async (target, offset, length) => {
    while (rest.length === 0) {
      const piece = await pieces.next();
      if (piece.done) return 0;
      rest = piece.value;
    }
    const copied = rest.copy(target, offset, 0, Math.min(length, rest.length));
    rest = rest.subarray(copied);
    return copied;
  };
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The bytes of a file or a pipe, in order. Failures name the file. */
export class ByteSource {
  /** Offset of the next byte that `read` gives. */
  position = 0;
  private pushedBack: Uint8Array = Buffer.alloc(0);

  private constructor(
    readonly name: string,
    /** Undefined for a pipe, which cannot seek. */
    readonly size: number | undefined,
    private readonly fill: Fill,
    readonly close: () => Promise<unknown>,
  ) {}

  /** Opens `path`, where `-` is standard input. Messages call any other by `name`. */
  static async open(path: string, name = path): Promise<ByteSource> {
    if (path === '-') return ByteSource.fromStream('standard input', process.stdin);
    let handle: FileHandle | undefined;
    try {
      const file = (handle = await open(path));
      const status = await file.stat();
      const size = status.isFile() ? status.size : undefined;
      const fill: Fill = async (target, offset, length, position) =>
        (await file.read(target, offset, length, size === undefined ? null : position)).bytesRead;
      return new ByteSource(name, size, fill, () => file.close());
    } catch (error) {
      await handle?.close();
      throw fileError('read', path, error);
    }
  }

  /** Calls `body` with the opened source, and closes it afterwards. */
  static async using<T>(path: string, body: (source: ByteSource) => Promise<T>, name?: string): Promise<T> {
    const source = await ByteSource.open(path, name);
    try {
      return await body(source);
    } finally {
      await source.close();
    }
  }

  static fromStream(name: string, stream: Readable): ByteSource {
    return new ByteSource(name, undefined, fillFromStream(stream), () => Promise.resolve(stream.destroy()));
  }

  /** The next `wanted` bytes, fewer only at the end, in memory of their own that can be handed to a worker. */
  async read(wanted: number): Promise<Buffer> {
    const length = Math.max(0, Math.min(wanted, (this.size ?? Infinity) - this.position));
    const bytes = Buffer.allocUnsafeSlow(length);
    let filled = Math.min(length, this.pushedBack.length);
    bytes.set(this.pushedBack.subarray(0, filled));
    this.pushedBack = this.pushedBack.subarray(filled);
    try {
      while (filled < length) {
        const count = await this.fill(bytes, filled, length - filled, this.position + filled);
        if (count === 0) break;
        filled += count;
      }
    } catch (error) {
      throw fileError('read', this.name, error);
    }
    this.position += filled;
    return bytes.subarray(0, filled);
  }

  /** Takes back the last bytes read, so that they are read again. */
  unread(bytes: Uint8Array): void {
    this.position -= bytes.length;
    if (this.size === undefined) this.pushedBack = Buffer.concat([bytes, this.pushedBack]);
  }

  async peek(length: number): Promise<Buffer> {
    const bytes = await this.read(length);
    this.unread(bytes);
    return bytes;
  }

  /** For files only. */
  readAt(position: number, length: number): Promise<Buffer> {
    this.position = position;
    return this.read(length);
  }

  async *pieces(length = 2 ** 20): AsyncGenerator<Buffer> {
    for (let piece = await this.read(length); piece.length > 0; piece = await this.read(length)) yield piece;
  }

  /** This source, or where it is gzipped (BGZF included), its content with every checksum verified. */
  async decompressed(): Promise<ByteSource> {
    if (!isGzip(await this.peek(2))) return this;
    const gunzip = createGunzip({ chunkSize: 2 ** 18 });
    // A failure destroys `gunzip`, and so reaches whoever reads from it.
    pipeline(Readable.from(this.pieces(), { objectMode: false }), gunzip, () => undefined);
    return ByteSource.fromStream(this.name, gunzip);
  }
}
