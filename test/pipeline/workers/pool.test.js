import { expect, test, vi } from 'vitest';
import { DataError, MemoryError } from '../../../src/base/errors.js';
import { Pool } from '../../../src/pipeline/workers/pool.js';

vi.mock('node:worker_threads', async (original) => {
  const { Worker } = await original();
  const dying = `require('node:worker_threads').parentPort.on('message', ({ args }) => {
    for (const kept = []; args[0] === 'fill'; ) kept.push(new Array(1000).fill(0));
    process.exit(3);
  })`;
  return {
    Worker: function () {
      return new Worker(dying, { eval: true, resourceLimits: { maxOldGenerationSizeMb: 16 } });
    },
  };
});

test('a dead worker fails its tasks and all later ones, rather than leaving them to wait', async () => {
  await Pool.using(2, async (pool) => {
    pool.grow(2);
    await expect(pool.run('counters')).rejects.toThrow(/worker thread died \(exit code 3\)/);
    await expect(pool.run('counters')).rejects.toThrow(/worker thread died/);
  });
});

test('a worker that runs out of memory gives an error of its own, which is still a DataError', async () => {
  await Pool.using(2, async (pool) => {
    pool.grow(2);
    const error = await pool.run('counters', 'fill').catch((thrown) => thrown);
    expect([error instanceof MemoryError, error instanceof DataError]).toEqual([true, true]);
  });
});
