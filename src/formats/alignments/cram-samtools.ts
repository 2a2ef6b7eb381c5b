// CRAM decoded by samtools, which is several times as fast as JavaScript at it.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { DataError, MemoryError } from '../../base/errors.js';
import { MessageLog } from '../../messages/message.js';
import { beforeEnd } from '../../system/signals.js';
import { ByteSource } from '../byte-source.js';
import type { Contig, Span } from '../coordinates.js';
import { standInFasta } from '../reference/stand-in.js';
import { openBam } from './bam-file.js';
import type { Chunk } from './chunk.js';
import type { ReferenceBases } from './cram-container.js';

/** 1.12 is the first that reads CRAM 3.1. */
const LEAST_MINOR_VERSION = 12;
const MOST_ERROR_CHARACTERS = 2000;
const STAND_IN = 'reference.fa.gz';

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
    : new DataError(`${start} Copy or make the file again.`);
}

/** samtools, in a temporary folder of its own. */
export class Samtools {
  private readonly folder = mkdtempSync(join(tmpdir(), 'epiresolve-cram-'));
  private readonly cancelCleaning = beforeEnd(() => this.close());
  private child?: ChildProcessWithoutNullStreams;

  /** Undefined where samtools is not on the PATH, is too old, or cannot be given every contig. */
  static async prepare(
    contigs: readonly Contig[],
    known: readonly Span[],
    bases: ReferenceBases,
  ): Promise<Samtools | undefined> {
    // samtools would seek a contig that the FASTA lacks at the address in the header, which may be on the network.
    if (!contigs.every(({ name, length }) => /^[!-~]{1,1000}$/.test(name) && length > 0)) return undefined;
    let samtools: Samtools | undefined;
    try {
      samtools = new Samtools();
      if (await samtools.isRecent()) {
        for (const [suffix, content] of Object.entries(standInFasta(contigs, known, bases)))
          await writeFile(join(samtools.folder, STAND_IN + suffix), content);
        return samtools;
      }
    } catch {
      // There is no room for the folder or the stand-in, and the other decoder needs neither.
    }
    samtools?.close();
    return undefined;
  }

  /** The records of the CRAM whose bytes are `stored`. */
  async *decode(name: string, stored: AsyncIterable<Uint8Array>): AsyncGenerator<Chunk> {
    const { child, ended } = this.start('view', '-u', '--input-fmt-option', 'decode_md=0', '-T', STAND_IN, '-');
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
