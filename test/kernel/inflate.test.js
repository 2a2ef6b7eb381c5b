import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { END_OF_FILE_BLOCK } from '../../src/formats/bgzf.js';
import { Kernel } from '../../src/kernel/kernel.js';
import { createRandom } from '../../src/simulate/random.js';

const kernel = new Kernel({ refuse: expect.unreachable });

const blockOf = (bytes, options) =>
  Buffer.concat([END_OF_FILE_BLOCK.subarray(0, 18), gzipSync(bytes, options).subarray(10)]);

/** Undefined where the kernel leaves the block to zlib. */
function inflated(block) {
  const { blockAt, recordSpace, inflateBlock } = kernel.exports;
  const length = block.readUInt32LE(block.length - 4);
  const outputAt = recordSpace(length);
  kernel.bytes(blockAt.value, block.length).set(block);
  return inflateBlock(block.length, outputAt) ? Buffer.from(kernel.bytes(outputAt, length)) : undefined;
}

/** Literals of very uneven frequency, which get long codes, between repeats of every length and distance. */
function content(length, random) {
  const bytes = Buffer.alloc(length);
  const spread = (most) => Math.floor(most ** random());
  for (let at = 0; at < length;) {
    if (at === 0 || random() < 0.9) bytes[at++] = Math.min(255, -8 * Math.log(random()));
    else
      for (let left = 2 + spread(300), distance = spread(at); left > 0 && at < length; left--, at++)
        bytes[at] = bytes[at - distance];
  }
  return bytes;
}

test.each([
  ['stored', { level: 0 }],
  ['fast', { level: 1 }],
  ['best', { level: 9 }],
  ['fixed-code', { strategy: constants.Z_FIXED }],
  ['literal-only', { strategy: constants.Z_HUFFMAN_ONLY }],
  ['run-length', { strategy: constants.Z_RLE }],
  ['many-part', { memLevel: 1 }],
])('%s blocks inflate to what zlib was given', (_, options) => {
  const random = createRandom(1);
  const lengths = [...Array(40).keys(), ...Array.from({ length: 60 }, (_, index) => 590 + index), 5000, 65280];
  for (const bytes of [
    ...lengths.map((length) => content(length, random)),
    Buffer.alloc(options.level === 0 ? 65280 : 65536),
  ])
    expect(inflated(blockOf(bytes, options))?.equals(bytes)).toBe(true);
});

test.each([{ level: 0 }, { level: 6 }, { strategy: constants.Z_FIXED }])(
  'a flipped bit is refused wherever zlib refuses it (%j)',
  (options) => {
    const bytes = content(700, createRandom(2));
    const block = blockOf(bytes, options);
    const byZlib = () => {
      try {
        return gunzipSync(block).equals(bytes);
      } catch {
        return undefined;
      }
    };
    // The last two bytes would give a length of over 64 KiB, which is refused before inflating.
    for (let bit = 8 * 18; bit < 8 * (block.length - 2); bit++) {
      block[bit >> 3] ^= 1 << (bit & 7);
      expect(inflated(block)?.equals(bytes)).toBe(byZlib());
      block[bit >> 3] ^= 1 << (bit & 7);
    }
  },
);
