import { parentPort } from 'node:worker_threads';
import { Tasks } from './tasks.js';
import { perform } from './protocol.js';
import type { Reply, Request } from './protocol.js';

const tasks = new Tasks();

async function answer({ id, task, args }: Request): Promise<void> {
  try {
    const result = await perform(tasks, task, args);
    parentPort?.postMessage({ id, result } satisfies Reply);
  } catch (thrown) {
    const { name, message, stack, code }: NodeJS.ErrnoException =
      thrown instanceof Error ? thrown : new Error(String(thrown));
    parentPort?.postMessage({ id, error: { name, message, stack, code } } satisfies Reply);
  }
}

parentPort?.on('message', (request: Request) => void answer(request));
