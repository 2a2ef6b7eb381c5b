import { MAX_BLOCK_BYTES, inflateBlocks, wholeBlocks } from '../bgzf.js';
import type { ByteSource } from '../byte-source.js';

export type RangeReader = (length: number, position: number) => Promise<Buffer>;

/** Reads ranges of a bgzipped file's content through its .gzi. Unlike @gmod's reader, it checks every CRC. */
export function bgzfRangeReader(source: ByteSource, gzi: Buffer): RangeReader {
  const entries = [{ block: 0, content: 0 }];
  for (let at = 8; at + 16 <= gzi.length; at += 16) {
    entries.push({ block: gzi.readUIntLE(at, 6), content: gzi.readUIntLE(at + 8, 6) });
  }
  return async (length, position) => {
    const first = entries.findLastIndex(({ content }) => content <= position);
    let last = first;
    while (last + 1 < entries.length && entries[last + 1].content < position + length) last++;
    const origin = { name: source.name, offset: entries[first].block };
    const lastStart = entries[last].block - origin.offset;
    const bytes = await source.readAt(origin.offset, lastStart + MAX_BLOCK_BYTES);
    const blocks = wholeBlocks(bytes, origin, lastStart + 1);
    const next = entries.at(last + 1);
    if (next && next.content !== entries[first].content + blocks.inflatedLength) {
      throw new Error('its .gzi does not match the file');
    }
    const skipped = position - entries[first].content;
    return inflateBlocks(bytes.subarray(0, blocks.length), origin).subarray(skipped, skipped + length);
  };
}
