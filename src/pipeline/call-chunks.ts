import type { CalledChunk } from '../extract/reads/chunk-caller.js';
import { cutOff } from '../formats/alignments/file.js';
import type { Reading } from '../formats/alignments/file.js';
import { isWholeRecords } from '../formats/alignments/record-boundary.js';
import type { Pool } from './pool.js';
import type { Result } from './protocol.js';

/** Enough that no thread runs dry while an earlier chunk is awaited. */
const CHUNKS_A_THREAD = 3;

/**
 * Calls chunks on all threads at once, and gives the results in file order. A thread guesses where its chunk's first
 * record starts; here each guess is confirmed against the chunk before, and a wrong one is made good.
 */
export async function* callChunks(
  reading: Reading,
  fileName: string,
  pool: Pool,
  onBytes: (count: number) => void,
): AsyncGenerator<CalledChunk> {
  const inFlight: Promise<Result<'call'>>[] = [];
  let carried: Uint8Array = new Uint8Array(0);
  let end = 0;
  const checkEnd = (): void => {
    if (carried.length > 0) throw cutOff(fileName, end, 'its last record runs past its end');
  };

  async function confirm({ chunk, called }: Result<'call'>): Promise<CalledChunk[]> {
    const { place, bytes } = chunk;
    onBytes(bytes.length);
    end = place + bytes.length;
    const straddling = chunk.start === undefined && called ? Buffer.concat([carried, called.head]) : Buffer.alloc(0);
    const results = [called];
    if (!called || !isWholeRecords(straddling)) {
      results[0] = (await pool.run('call', { ...chunk, start: 0, carried })).called;
    } else if (straddling.length > 0) {
      results.unshift(pool.local.call({ kind: 'records', bytes: straddling, place, start: 0 }).called);
    }
    carried = results.at(-1)?.tail ?? carried;
    if (chunk.excess !== undefined) checkEnd();
    return results.filter((result) => result !== undefined);
  }

  for await (const chunk of reading.chunks) {
    inFlight.push(pool.run('call', chunk));
    const oldest = inFlight.length > CHUNKS_A_THREAD * pool.size || pool.size === 1 ? inFlight.shift() : undefined;
    if (oldest) yield* await confirm(await oldest);
  }
  for (const result of inFlight) yield* await confirm(await result);
  // An indexed reader that skips ahead stops in the middle of a record that it has no use for.
  if (reading.index === undefined) checkEnd();
}
