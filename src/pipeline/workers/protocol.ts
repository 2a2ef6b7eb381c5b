// The messages between the pool and its workers.

export type Arguments<Task> = Task extends (...args: infer Given) => unknown ? Given : never;
export type Result<Task> = Task extends (...args: never) => infer Value ? Awaited<Value> : never;

export interface Request {
  id: number;
  task: string;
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

export const perform = (tasks: object, { task, args }: Request): unknown =>
  (tasks as Record<string, (...args: unknown[]) => unknown>)[task](...args);
