// CRAM decoded by samtools, which is several times as fast as JavaScript at it.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { readFile, realpath, stat, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { DataError, MemoryError } from '../../base/errors.js';
import { MessageLog } from '../../messages/message.js';
import { beforeEnd } from '../../system/signals.js';
import { ByteSource } from '../byte-source.js';
import { openBam } from './bam-file.js';
import type { Chunk } from './chunk.js';
import { headerLines, type AlignmentHeader } from './header.js';

/** 1.12 is the first that reads CRAM 3.1. */
const LEAST_MINOR_VERSION = 12;
/** For unsorted reads samtools keeps every contig that it meets in memory, a byte a base. */
const MOST_UNSORTED_BASES = 2 ** 28;
const MOST_ERROR_CHARACTERS = 2000;
/** A link to the user's FASTA. samtools writes its index beside the link. */
const LINK = 'reference.fa';

interface Ending {
  status: number | null;
  signal: NodeJS.Signals | null;
  errors: string;
}

function failure(name: string, { status, signal, errors }: Ending): DataError {
  const ending = signal ? `was ended by ${signal}` : `exited with status ${status}`;
  const said = errors.trim().replace(/\s*\n\s*/g, '; ');
  const start = `${name} could not be decoded: samtools ${ending}${said && ` (${said})`}.`;
  return signal === 'SIGKILL' || /cannot allocate|out of memory/i.test(said)
    ? new MemoryError(`${start} Give the job more memory.`)
    : new DataError(`${start} Check that the file is whole, and that the FASTA is the one that it was made with.`);
}

/** samtools, in a temporary folder of its own. */
export class Samtools {
  private readonly folder = mkdtempSync(join(tmpdir(), 'epiresolve-cram-'));
  private readonly cancelCleaning = beforeEnd(() => this.close());
  private child?: ChildProcessWithoutNullStreams;

  /** Undefined where samtools is not on the PATH, is too old, or cannot take every contig from `fasta`. */
  static async prepare(fasta: string, header: AlignmentHeader): Promise<Samtools | undefined> {
    const isSorted = headerLines(header.text, 'HD')[0]?.get('SO') === 'coordinate';
    if (!isSorted && header.contigs.reduce((sum, { length }) => sum + length, 0) > MOST_UNSORTED_BASES)
      return undefined;
    let samtools: Samtools | undefined;
    try {
      samtools = new Samtools();
      if ((await samtools.isRecent()) && (await samtools.takesReference(fasta, header))) return samtools;
    } catch {
      // There is no room for the folder or the link, and the other decoder needs neither.
    }
    samtools?.close();
    return undefined;
  }

  /** The records of the CRAM whose bytes are `stored`. */
  async *decode(name: string, stored: AsyncIterable<Uint8Array>): AsyncGenerator<Chunk> {
    const { child, ended } = this.start('view', '-u', '--input-fmt-option', 'decode_md=0', '-T', LINK, '-');
    let fault: Error | undefined;
    const input = Readable.from(stored, { objectMode: false }).on('error', (error) => {
      fault = error;
      child.kill('SIGKILL');
    });
    input.pipe(child.stdin);
    async function* output(): AsyncGenerator<Buffer> {
      yield* child.stdout;
      const ending = await ended;
      if (fault ?? ending.status !== 0) throw fault ?? failure(name, ending);
    }
    const source = ByteSource.fromStream(name, Readable.from(output(), { objectMode: false }));
    try {
      const messages = new MessageLog();
      const bam = await openBam(source, { allowMissingEof: false, messages });
      yield* (await bam.read({ spans: [], useIndex: false, referenceBases: () => '' })).chunks;
    } finally {
      input.destroy();
      child.stdout.destroy();
      await source.close();
    }
  }

  close(): void {
    this.cancelCleaning();
    this.child?.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 2 });
  }

  private async isRecent(): Promise<boolean> {
    const [major, minor] = (await this.outputOf('--version-only'))?.split(/\D/).map(Number) ?? [];
    return major > 1 || (major === 1 && minor >= LEAST_MINOR_VERSION);
  }

  /** samtools would seek a contig that the FASTA lacks at the address in the header, which may be on the network. */
  private async takesReference(fasta: string, { contigs }: AlignmentHeader): Promise<boolean> {
    if (!(await stat(fasta)).isFile()) return false;
    await symlink(await realpath(fasta), join(this.folder, LINK));
    // An index that lies beside the FASTA may be stale, and would then give other bases without a sign.
    if ((await this.outputOf('faidx', LINK)) === undefined) return false;
    const rows = (await readFile(join(this.folder, `${LINK}.fai`), 'utf8')).split('\n').map((row) => row.split('\t'));
    const lengths = new Map(rows.map(([name, length]) => [name, Number(length)]));
    return contigs.every(({ name, length }) => length > 0 && lengths.get(name) === length);
  }

  /** Undefined if the command fails. */
  private async outputOf(...args: string[]): Promise<string | undefined> {
    const { child, ended } = this.start(...args);
    let output = '';
    child.stdout.on('data', (piece: Buffer) => (output += piece.toString()));
    child.stdin.end();
    return (await ended).status === 0 ? output : undefined;
  }

  private start(...args: string[]): { child: ChildProcessWithoutNullStreams; ended: Promise<Ending> } {
    // Unset or empty, these would send samtools to a server for references, and to a cache in the home folder.
    const env = { ...process.env, REF_PATH: './%s', REF_CACHE: './%s' };
    const child = (this.child = spawn('samtools', args, { cwd: this.folder, env }));
    let errors = '';
    child.stderr.on('data', (piece: Buffer) => (errors = (errors + piece.toString()).slice(-MOST_ERROR_CHARACTERS)));
    child.on('error', ({ message }) => (errors += message));
    // If samtools stops reading, its status says why.
    child.stdin.on('error', () => undefined);
    const ended = new Promise<Ending>((resolve) => {
      child.on('close', (status, signal) => resolve({ status, signal, errors }));
    });
    return { child, ended };
  }
}
