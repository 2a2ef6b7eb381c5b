import { Worker } from 'node:worker_threads';
import { DataError, MemoryError, UsageError, lacksMemory } from '../../base/errors.js';
import { checkWhole } from '../../options/checks.js';
import { usableCpus } from '../../system/cpus.js';
import { packageFile } from '../../system/package-files.js';
import { addressSpaceLeft } from '../../system/process-limits.js';
import { movable, perform, type Arguments, type Reply, type Request, type Result } from './protocol.js';
import { Tasks } from './tasks.js';

/** V8 would reserve 512 MB of address space for each thread's compiled code, of which a few are used. */
const CODE_MEGABYTES = 32;
/** Address space for a thread's code, heap, stack and malloc arena. V8 aborts the process if it runs out. */
const THREAD_BYTES = 256 * 2 ** 20;

interface Thread {
  worker: Worker;
  pending: Map<number, { resolve: (result: never) => void; reject: (error: Error) => void }>;
}

function revive({ name, message, stack, code }: NonNullable<Reply['error']>): Error {
  if (name === 'DataError') return new DataError(message);
  return name === 'UsageError' ? new UsageError(message) : Object.assign(new Error(message), { name, stack, code });
}

/** Marks a promise that is awaited later, so that failing before then does not end the process. */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

/** Runs tasks on worker threads or, until any are started, on this one. A thread takes its tasks in order. */
export class Pool<Work extends Tasks = Tasks> {
  private readonly threads: Thread[] = [];
  private failure?: Error;
  private nextId = 0;

  private constructor(
    private readonly mostThreads: number,
    /** This thread's own tasks. */
    readonly local: Work,
  ) {}

  static using<T>(threads: number | undefined, body: (pool: Pool) => Promise<T>): Promise<T> {
    return Pool.doing(new Tasks(), threads, body);
  }

  static async doing<Work extends Tasks, T>(
    local: Work,
    threads: number | undefined,
    body: (pool: Pool<Work>) => Promise<T>,
  ): Promise<T> {
    if (threads !== undefined) checkWhole('threads', threads, 1, 1024);
    // This thread needs room to grow too.
    const pool = new Pool(Math.min(threads ?? usableCpus(), Math.floor(addressSpaceLeft() / THREAD_BYTES) - 1), local);
    try {
      return await body(pool);
    } finally {
      pool.failure ??= new Error('The pool is closed.');
      await Promise.all(pool.threads.map(({ worker }) => worker.terminate()));
    }
  }

  get size(): number {
    return Math.max(1, this.threads.length);
  }

  /** Starts workers until there is one for each of `pieces` of work, within the limit. One alone would gain nothing. */
  grow(pieces: number): void {
    const wanted = Math.min(this.mostThreads, Math.floor(pieces));
    while (wanted > 1 && this.threads.length < wanted) this.threads.push(this.startThread());
  }

  /** Runs a task on the thread that has the fewest waiting. */
  run<T extends keyof Work & string>(task: T, ...args: Arguments<Work[T]>): Promise<Result<Work[T]>> {
    return this.runAmong(this.size, task, ...args);
  }

  /** The same among the last `count` threads only. */
  runAmong<T extends keyof Work & string>(
    count: number,
    task: T,
    ...args: Arguments<Work[T]>
  ): Promise<Result<Work[T]>> {
    const loads = this.threads.map(({ pending }, index) => (index < this.size - count ? Infinity : pending.size));
    return this.runOn(loads.lastIndexOf(Math.min(...loads)), task, ...args);
  }

  runOn<T extends keyof Work & string>(index: number, task: T, ...args: Arguments<Work[T]>): Promise<Result<Work[T]>> {
    const result = new Promise<Result<Work[T]>>((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const request: Request = { id: this.nextId++, task, args };
      if (this.threads.length === 0) return resolve(perform(this.local, request) as never);
      const { worker, pending } = this.threads[index];
      worker.postMessage(request, movable(request));
      pending.set(request.id, { resolve, reject });
    });
    return awaitedLater(result);
  }

  /** Gives every thread, this one included, the same extraction to work on. */
  async configure(this: Pool, ...args: Parameters<Tasks['configure']>): Promise<void> {
    const replies = this.threads.map((_, index) => this.runOn(index, 'configure', ...args));
    this.local.configure(...args);
    await Promise.all(replies);
  }

  /** Forgets the extraction. A heap seldom shrinks, so where that `isLarge` the threads are replaced. */
  async release(this: Pool, isLarge: boolean): Promise<void> {
    this.local.release();
    await Promise.all(this.threads.map((_, index) => this.runOn(index, 'release')));
    const ended = isLarge ? this.threads.splice(0) : [];
    await Promise.all(ended.map(({ worker }) => worker.removeAllListeners('exit').terminate()));
    this.grow(ended.length);
  }

  private startThread(): Thread {
    // Options of the host program, such as --input-type, are not for the worker's own file.
    const worker = new Worker(packageFile('dist/bundles/worker.js'), {
      execArgv: [],
      resourceLimits: { codeRangeSizeMb: CODE_MEGABYTES },
    });
    const pending: Thread['pending'] = new Map();
    worker.on('message', ({ id, result, error }: Reply) => {
      if (error) pending.get(id)?.reject(revive(error));
      else pending.get(id)?.resolve(result as never);
      pending.delete(id);
    });
    worker.on('error', (error) => this.fail(error.message, lacksMemory(error) ? MemoryError : DataError));
    worker.on('exit', (code) => this.fail(`exit code ${code}`, DataError));
    return { worker, pending };
  }

  private fail(cause: string, Failure: typeof DataError): void {
    this.failure ??= new Failure(
      `A worker thread died (${cause}), so nothing was written. Give the job more memory, or fewer --threads.`,
    );
    for (const { pending } of this.threads) {
      for (const { reject } of pending.values()) reject(this.failure);
      pending.clear();
    }
  }
}
