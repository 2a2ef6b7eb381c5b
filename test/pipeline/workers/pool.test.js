import { expect, test, vi } from 'vitest';
import { Pool } from '../../../src/pipeline/workers/pool.js';

vi.mock('node:worker_threads', async (original) => {
  const { Worker } = await original();
  const dying = "require('node:worker_threads').parentPort.on('message', () => process.exit(3))";
  return {
    Worker: function () {
      return new Worker(dying, { eval: true });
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
