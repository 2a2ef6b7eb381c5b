import type { CalledChunk } from '../../extract/chunk-caller.js';
import type { Chunk } from '../../formats/alignments/chunk.js';
import { cutOff } from '../../formats/alignments/file.js';
import type { NamedReading } from '../../formats/alignments/library.js';
import { isWholeRecords } from '../../formats/alignments/record-boundary.js';
import type { Pool } from './pool.js';

/** Enough that no thread runs dry while an earlier chunk is awaited. */
const CHUNKS_A_THREAD = 3;

interface Calling {
  chunk: Chunk;
  result: Promise<CalledChunk | undefined>;
}

/**
 * Calls chunks on all threads at once, and gives the results in file order. A thread guesses where its chunk's first
 * record starts; here each guess is confirmed against the chunk before, and a wrong one is made good.
 */
export async function* callChunks(
  { name: fileName, reading }: NamedReading,
  pool: Pool,
  onBytes: (count: number) => void,
): AsyncGenerator<CalledChunk> {
  const inFlight: Calling[] = [];
  let carried: Uint8Array = new Uint8Array(0);
  let end = 0;
  const checkEnd = (): void => {
    if (carried.length > 0) throw cutOff(fileName, end, 'its last record runs past its end');
  };

  async function confirm({ chunk, result }: Calling): Promise<CalledChunk[]> {
    const called = await result;
    const { place, bytes } = chunk;
    onBytes(bytes.length);
    end = place + bytes.length;
    const straddling = chunk.start === undefined && called ? Buffer.concat([carried, called.head]) : Buffer.alloc(0);
    const results = [called];
    if (!called || !isWholeRecords(straddling)) {
      results[0] = await pool.run('call', { ...chunk, start: 0, carried }, fileName);
    } else if (straddling.length > 0) {
      results.unshift(pool.local.call({ kind: 'records', bytes: straddling, place, start: 0 }, fileName));
    }
    carried = results.at(-1)?.tail ?? carried;
    if (chunk.excess !== undefined) checkEnd();
    return results.filter((item) => item !== undefined);
  }

  for await (const chunk of reading.chunks) {
    inFlight.push({ chunk, result: pool.run('call', chunk, fileName) });
    const oldest = inFlight.length > CHUNKS_A_THREAD * pool.size || pool.size === 1 ? inFlight.shift() : undefined;
    if (oldest) yield* await confirm(oldest);
  }
  for (const calling of inFlight) yield* await confirm(calling);
  // An indexed reader that skips ahead stops in the middle of a record that it has no use for.
  if (reading.index === undefined) checkEnd();
}
