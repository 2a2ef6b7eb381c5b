import { grouped } from '../base/text.js';
import type { Said } from '../messages/message.js';
import type { Progress } from '../pipeline/options.js';

const TERMINAL_INTERVAL = 100;
const LOG_INTERVAL = 10_000;
const MOST_NOTICES = 4;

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

  /** Every warning, and the first few notices. */
  messages({ messages }: Pick<Said, 'messages'>): void {
    const [warnings, notices] = ['warning', 'notice'].map((wanted) => messages.filter(({ level }) => level === wanted));
    for (const { code, text } of warnings) this.print(`Warning: ${text} [${code}]`);
    for (const { code, text } of notices.splice(0, MOST_NOTICES)) this.say(`Note: ${text} [${code}]`);
    if (notices.length > 0) this.say(`Also noted: ${[...new Set(notices.map(({ code }) => code))].join(', ')}.`);
    if (messages.length > 0)
      this.say('More: epiresolve explain CODE. The report and run.json name all the regions and samples.');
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
