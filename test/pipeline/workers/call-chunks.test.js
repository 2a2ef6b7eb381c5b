import { expect, test } from 'vitest';
import { encodeRecord } from '../../../src/formats/alignments/encode.js';
import { extracted, read, times } from '../../support/read-builder.js';

test('bytes that look like records, inside a record that spans chunks, are not taken for reads', async () => {
  const decoy = encodeRecord(read({ name: 'decoy', pattern: '1111', tags: ['XG:Z:CT', 'XX:Z:abc'] }));
  const bytes = Buffer.concat(Array(40_000).fill(decoy));
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const carrier = read({ pattern: '0101', tags: [`ZZ:B:I,${words.join(',')}`, 'XG:Z:CT'] });
  expect(bytes.length).toBeGreaterThan(2 ** 22);
  const { counts, reads } = await extracted([times(50, () => read()), carrier, times(50, () => read())]);
  expect([counts, reads.total]).toEqual([{ '0000': 100, '0101': 1 }, 101]);
});
