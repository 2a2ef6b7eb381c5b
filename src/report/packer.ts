import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import type { Packed, Span } from './content.js';

const BLOCK_BYTES = 2 ** 20;
/** Output that fits one chunk lets a block be deflated in a single trip to the thread pool. */
const OPTIONS = { level: 1, chunkSize: BLOCK_BYTES / 2 };

/** Compresses a text while it is still being gathered, on other threads. */
export class Packer {
  private readonly blocks: Promise<string>[] = [];
  private pending = Buffer.alloc(0);
  private filled = 0;
  private length = 0;

  add(text: string | Uint8Array): Span {
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    if (this.filled + bytes.length > this.pending.length) {
      this.flush();
      this.pending = Buffer.allocUnsafe(Math.max(BLOCK_BYTES, bytes.length));
    }
    this.pending.set(bytes, this.filled);
    this.filled += bytes.length;
    this.length += bytes.length;
    return [this.length - bytes.length, this.length];
  }

  /** Nothing may be added afterwards. */
  finish(): Promise<Packed> {
    this.flush();
    return Promise.all(this.blocks);
  }

  private flush(): void {
    if (this.filled === 0) return;
    const deflated = promisify(deflate)(this.pending.subarray(0, this.filled), OPTIONS);
    this.blocks.push(deflated.then((bytes) => bytes.toString('base64')));
    this.filled = 0;
  }
}

export function packText(text: string): Promise<Packed> {
  const packer = new Packer();
  packer.add(text);
  return packer.finish();
}

export const packJson = (value: unknown): Promise<Packed> => packText(JSON.stringify(value));
