// VCF 4.x, plain or gzipped, read as a stream. Most lines of a large file are passed over without being decoded.
import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped } from '../../base/text.js';
import type { ByteSource } from '../byte-source.js';
import { lineError } from './table.js';
import { parseAlts, type Alt } from './vcf-alleles.js';

export interface VcfRecord {
  line: number;
  chrom: string;
  /** 0-based. */
  position: number;
  /** In upper case. */
  ref: string;
  alts: Alt[];
  /** Whether FILTER names a filter that it failed. */
  isFiltered: boolean;
  /** The sample's, as 0 for `ref` and from 1 for `alts`; undefined where it is not given in full. */
  genotype: number[] | undefined;
}

export interface Vcf {
  records: VcfRecord[];
  samples: string[];
  /** Those that the header declares. */
  contigLengths: Map<string, number>;
  /** The first of each that has a record, wanted or not. */
  contigs: Map<string, number>;
}

export interface VcfRequest {
  sample: string;
  /** Gives the test of whether a stretch of one contig matters. */
  wantedOn(chrom: string): ((start: number, end: number) => boolean) | undefined;
}

const [TAB, LINE_END, HASH, ZERO, BRACKET, STAR] = Buffer.from('\t\n#0<*');
const NON_REF = Buffer.from('<NON_REF>');
const FILTER_COLUMN = 6;
const INFO_COLUMN = 7;
const OPENING_BYTES = 64;
const FIRST_SAMPLE_COLUMN = 9;
const REMEDY = 'Give a VCF as a variant caller or bcftools wrote it';

/** Windows PowerShell makes UTF-16, with a byte-order mark, of what is redirected to a file. */
function encodingOf(opening: Buffer): string {
  const mark = opening.toString('hex', 0, 2);
  return mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
}

async function* utf8Pieces(content: ByteSource): AsyncGenerator<Buffer> {
  const encoding = encodingOf(await content.peek(2));
  const decoder = encoding === 'utf-8' ? undefined : new TextDecoder(encoding);
  for await (const piece of content.pieces())
    yield decoder ? Buffer.from(decoder.decode(piece, { stream: true })) : piece;
}

/** Whether decompressed content starts as a VCF, or its binary form, does. It is left unread. */
export async function isVcf(content: ByteSource): Promise<boolean> {
  const opening = await content.peek(OPENING_BYTES);
  return /^(##fileformat=VCF|##(contig|INFO|FILTER|FORMAT|ALT)=<|#CHROM\tPOS\tID\t|BCF\p{Cc})/u.test(
    new TextDecoder(encodingOf(opening)).decode(opening),
  );
}

/** Whether the ALT column at `at` has a symbolic allele, other than the <*> or <NON_REF> on every line of a gVCF. */
function isSymbolic(bytes: Buffer, at: number, end: number): boolean {
  for (; at < end && bytes[at] !== TAB; at++)
    if (
      bytes[at] === BRACKET &&
      bytes[at + 1] !== STAR &&
      !NON_REF.every((byte, offset) => bytes[at + offset] === byte)
    )
      return true;
  return false;
}

function genotypeOf(fields: readonly string[], column: number, alleles: number): number[] | undefined {
  if (column < FIRST_SAMPLE_COLUMN || !/^GT(:|$)/.test(fields[FIRST_SAMPLE_COLUMN - 1] ?? '')) return undefined;
  const calls = (fields[column] ?? '.').split(':', 1)[0].replace(/^[/|]/, '').split(/[/|]/);
  return calls.every((call) => /^\d+$/.test(call) && Number(call) < alleles) ? calls.map(Number) : undefined;
}

class VcfReader {
  readonly vcf: Vcf = { records: [], samples: [], contigLengths: new Map(), contigs: new Map() };
  line = 0;
  hasHeader = false;
  private column = -1;
  private columns = 0;
  private chrom = Buffer.alloc(0);
  private isWanted: ReturnType<VcfRequest['wantedOn']>;

  constructor(
    private readonly name: string,
    private readonly request: VcfRequest,
  ) {}

  /** Takes the line [start, end) of `bytes`. */
  take(bytes: Buffer, start: number, end: number): void {
    this.line++;
    if (end - start < 2) return;
    if (!this.hasHeader || bytes[start] === HASH) return this.takeHeader(bytes.toString('utf8', start, end).trim());
    let at = start;
    while (at - start < this.chrom.length && bytes[at] === this.chrom[at - start]) at++;
    if (at - start < this.chrom.length || bytes[at] !== TAB) at = this.startContig(bytes, start, end);
    let position = 0;
    for (at++; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) position = 10 * position + bytes[at] - ZERO;
    const refAt = bytes[at] === TAB ? bytes.indexOf(TAB, at + 1) + 1 : 0;
    const refEnd = refAt > 0 ? bytes.indexOf(TAB, refAt) : -1;
    if (refEnd < 0 || refEnd > end)
      throw lineError(this.name, this.line, `it is not CHROM, POS, ID, REF and ALT between tabs. ${REMEDY}`);
    position--;
    // A symbolic allele may reach a region from any distance.
    if (!this.isWanted?.(position, position + refEnd - refAt) && !(this.isWanted && isSymbolic(bytes, refEnd + 1, end)))
      return;
    // A spreadsheet puts quotes round a field that holds a comma.
    const fields = bytes.toString('utf8', start, end).trimEnd().replaceAll('"', '').split('\t');
    const ref = fields[3].toUpperCase();
    const alts = parseAlts(position, ref, fields[4] ?? '.', fields[INFO_COLUMN] ?? '.');
    const reach = alts.reduce((most, alt) => Math.max(most, alt.end), position + ref.length);
    if (!this.isWanted(position, reach)) return;
    const genotype = genotypeOf(fields, this.column, 1 + alts.length);
    const isFiltered = !/^(PASS|\.|)$/i.test(fields[FILTER_COLUMN] ?? '');
    this.vcf.records.push({ line: this.line, chrom: fields[0], position, ref, alts, isFiltered, genotype });
  }

  /** Takes what follows the last line end. */
  takeLast(bytes: Buffer): void {
    const text = bytes.toString().trim();
    if (this.hasHeader && text !== '' && text.split('\t').length < this.columns)
      throw lineError(this.name, this.line + 1, 'the file ends within this line, so it was cut off. Copy it again');
    this.take(bytes, 0, bytes.length);
  }

  private startContig(bytes: Buffer, start: number, end: number): number {
    const tab = bytes.indexOf(TAB, start);
    if (tab < 0 || tab > end) throw lineError(this.name, this.line, `its columns are not parted by tabs. ${REMEDY}`);
    this.chrom = Buffer.from(bytes.subarray(start, tab));
    const chrom = this.chrom.toString();
    if (!this.vcf.contigs.has(chrom)) this.vcf.contigs.set(chrom, this.line);
    this.isWanted = this.request.wantedOn(chrom);
    return tab;
  }

  private takeHeader(text: string): void {
    if (text.startsWith('BCF')) throw new DataError(`${this.name} is a BCF. Convert it with \`bcftools view\`.`);
    if (!/^"?#/.test(text))
      throw lineError(this.name, this.line, `the header line #CHROM has not come, so this is not a VCF. ${REMEDY}`);
    const [id, length] = [/^##contig=<(?:.*,)?ID=([^,>]+)/.exec(text), /[<,]length=(\d+)/.exec(text)];
    if (id && length) this.vcf.contigLengths.set(id[1], Number(length[1]));
    if (!text.startsWith('#CHROM')) return;
    this.hasHeader = true;
    const names = text.split('\t');
    this.columns = names.length;
    this.vcf.samples = names.slice(FIRST_SAMPLE_COLUMN);
    this.column = FIRST_SAMPLE_COLUMN + this.vcf.samples.indexOf(this.request.sample);
  }
}

/** The records of decompressed `content` that `request` wants. */
export async function readVcf(content: ByteSource, request: VcfRequest): Promise<Vcf> {
  const { name } = content;
  const reader = new VcfReader(name, request);
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of utf8Pieces(content)) {
    const bytes = Buffer.concat([rest, piece]);
    let start = 0;
    for (let end; (end = bytes.indexOf(LINE_END, start)) >= 0; start = end + 1) reader.take(bytes, start, end);
    rest = bytes.subarray(start);
    if (rest.length > LIMITS.recordBytes) {
      const cause = `it is over the limit of ${grouped(LIMITS.recordBytes)} bytes. Keep fewer samples`;
      throw lineError(name, reader.line + 1, cause);
    }
  }
  reader.takeLast(rest);
  if (!reader.hasHeader) throw new DataError(`${name} has no header line #CHROM, so it is not a VCF. ${REMEDY}.`);
  return reader.vcf;
}
