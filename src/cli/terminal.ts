import { grouped } from '../errors.js';
import type { Progress } from '../pipeline/options.js';

const TERMINAL_INTERVAL = 100;
const LOG_INTERVAL = 10_000;

function describe({ stage, done, total }: Progress): string {
  if (stage === 'estimating') return `Estimating: ${grouped(done)} of ${grouped(total ?? done)} regions`;
  const share = total ? ` (${Math.min(100, Math.round((100 * done) / total))}%)` : '';
  return `Reading: ${grouped(Math.round(done / 1e6))} MB${share}`;
}

/** Everything said to the user: one line that rewrites itself on a terminal, and plain lines in a log. */
export class Terminal {
  /** Leaves out all but warnings and errors. */
  quiet = false;
  private lastProgress = performance.now();
  private progressShown = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  readonly onProgress = (progress: Progress): void => {
    const { isTTY } = this.stream;
    const now = performance.now();
    if (this.quiet || now - this.lastProgress < (isTTY ? TERMINAL_INTERVAL : LOG_INTERVAL)) return;
    this.lastProgress = now;
    this.stream.write(isTTY ? `\r\x1b[K${describe(progress)}` : `${describe(progress)}\n`);
    this.progressShown = isTTY;
  };

  say(line: string): void {
    if (!this.quiet) this.print(line);
  }

  messages({ warnings = [], notices = [] }: { warnings?: readonly string[]; notices?: readonly string[] }): void {
    for (const notice of notices) this.say(`Note: ${notice}`);
    for (const warning of warnings) this.print(`Warning: ${warning}`);
  }

  wrote(prefix: string, files: readonly string[]): void {
    const suffixes = files.map((file) => file.slice(prefix.length + 1));
    this.say(files.length === 1 ? `Wrote ${files[0]}` : `Wrote ${prefix}.{${suffixes.join(',')}}`);
  }

  print(line: string): void {
    this.stream.write(`${this.progressShown ? '\r\x1b[K' : ''}${line}\n`);
    this.progressShown = false;
  }
}
