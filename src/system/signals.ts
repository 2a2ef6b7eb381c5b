// The signals with which users and schedulers end a job.

/** These ask the process to end, whoever handles them. */
const REQUESTS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** These end it unless the program has a use for them. SGE and LSF send the first two at a limit. */
const OTHERS: NodeJS.Signals[] = ['SIGUSR2', 'SIGXCPU', 'SIGQUIT', 'SIGALRM'];
export const ENDING_SIGNALS = [...REQUESTS, ...OTHERS];

const cleaners = new Set<() => void>();

function cleanAll(): void {
  for (const clean of cleaners) clean();
}

/** Ends the process as the signal would have, unless the program has a handler of its own for it. */
function onSignal(signal: NodeJS.Signals): void {
  if (OTHERS.includes(signal) && process.listenerCount(signal) > 1) return;
  cleanAll();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(method: 'on' | 'off'): void {
  for (const signal of ENDING_SIGNALS) process[method](signal, onSignal);
  process[method]('exit', cleanAll);
}

/** Has `clean` called before the process ends. Gives the function that cancels this, which `clean` must call too. */
export function beforeEnd(clean: () => void): () => void {
  if (cleaners.size === 0) listen('on');
  cleaners.add(clean);
  return () => {
    if (cleaners.delete(clean) && cleaners.size === 0) listen('off');
  };
}
