import { parentPort } from 'node:worker_threads';
import { perform, type Reply, type Request } from './protocol.js';
import { StudyTasks } from './study-tasks.js';

const tasks = new StudyTasks();

async function answer(request: Request): Promise<void> {
  const { id } = request;
  try {
    const result = await perform(tasks, request);
    parentPort?.postMessage({ id, result } satisfies Reply);
  } catch (thrown) {
    const { name, message, stack, code }: NodeJS.ErrnoException =
      thrown instanceof Error ? thrown : new Error(String(thrown));
    parentPort?.postMessage({ id, error: { name, message, stack, code } } satisfies Reply);
  }
}

parentPort?.on('message', (request: Request) => void answer(request));
