// The messages between the pool and its workers.
import type { Engine } from './engine.js';

export type Task = keyof Engine;
export type Result<T extends Task> = Awaited<ReturnType<Engine[T]>>;

export interface Request {
  id: number;
  task: Task;
  args: unknown[];
}

export interface Reply {
  id: number;
  result?: unknown;
  error?: { name: string; message: string; stack?: string };
}

/** Tasks whose arguments and results are large arrays that the sender has no more use for. */
const MOVING: ReadonlySet<Task> = new Set(['call', 'pair', 'takeTallies', 'summarise'] as const);

/** The memory in a message that is to be moved rather than copied. */
export function movable(task: Task, value: unknown, depth = 3): ArrayBuffer[] {
  if (!MOVING.has(task) || typeof value !== 'object' || value === null) return [];
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return depth === 0 ? [] : Object.values(value).flatMap((part) => movable(task, part, depth - 1));
}

export function perform<T extends Task>(engine: Engine, task: T, args: unknown[]): Result<T> | Promise<Result<T>> {
  return (engine[task] as (...args: unknown[]) => Result<T>)(...args);
}
