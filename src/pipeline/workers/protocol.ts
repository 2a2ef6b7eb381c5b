// The messages between the pool and its workers.
import type { Tasks } from './tasks.js';

export type Task = keyof Tasks;
export type Result<T extends Task> = Awaited<ReturnType<Tasks[T]>>;

export interface Request {
  id: number;
  task: Task;
  args: unknown[];
}

export interface Reply {
  id: number;
  result?: unknown;
  error?: { name: string; message: string; stack?: string; code?: string };
}

/**
 * The memory in a request that is moved rather than copied. Workers never move theirs: once a thread has given a buffer
 * away, V8 checks every typed array there for the same on each access, which slows calling by a quarter.
 */
export function movable({ task, args }: Request): ArrayBuffer[] {
  const arrays = task === 'pair' || task === 'summarise' ? (args.at(-1) as Int32Array[]) : [];
  return arrays.map(({ buffer }) => buffer as ArrayBuffer);
}

export function perform<T extends Task>(tasks: Tasks, task: T, args: unknown[]): Result<T> | Promise<Result<T>> {
  return (tasks[task] as (...args: unknown[]) => Result<T>)(...args);
}
