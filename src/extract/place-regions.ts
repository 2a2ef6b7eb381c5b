// Puts the rows of a BED, and control contigs, on the contigs of an alignment file.
import { DataError, UsageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { grouped, listed, quoted } from '../base/text.js';
import type { Alignments } from '../formats/alignments/file.js';
import type { ByteSource } from '../formats/byte-source.js';
import type { Span } from '../formats/coordinates.js';
import { contigFinder } from '../formats/reference/contig-names.js';
import { parseBed, withUniqueNames, type BedRow } from '../formats/text/bed.js';
import { textOf } from '../formats/text/decode.js';
import { lineError } from '../formats/text/table.js';
import { Strand } from '../kernel/layout/planes.js';
import { MessageLog } from '../messages/message.js';
import { ControlOrder, type Target } from './panel.js';
import type { ExtractSettings } from './settings.js';

export class RegionPlacer {
  private readonly indexes: Map<string, number>;
  private readonly spelling: (name: string) => string | undefined;

  constructor(
    private readonly file: Alignments,
    private readonly messages: MessageLog,
  ) {
    this.indexes = new Map(file.header.contigs.map(({ name }, index) => [name, index]));
    this.spelling = contigFinder(this.indexes.keys());
  }

  async regions(source: ByteSource, settings: ExtractSettings): Promise<Target[]> {
    const path = source.name;
    const rows = withUniqueNames(await this.readBed(source, 'regions'), path, this.messages);
    const bases = rows.reduce((sum, { start, end }) => sum + end - start, 0);
    const targets = rows.map((row, order) => this.place(row, order, path, settings));
    if (rows.length > LIMITS.regions || bases > LIMITS.panelBases) {
      throw new DataError(
        `${path} is over the limit of ${grouped(LIMITS.regions)} regions or ${grouped(LIMITS.panelBases)} bases. ` +
          'Split it, and run each part.',
      );
    }
    const respelt = targets.flatMap(({ chrom, contig }) => {
      const { name } = this.file.header.contigs[contig];
      return name === chrom ? [] : [[chrom, name] as const];
    });
    if (respelt.length > 0)
      this.messages.add('contigs_respelt', { file: this.file.name, contigs: [...new Map(respelt)] });
    return targets;
  }

  controls(names: readonly string[], order: ControlOrder, settings: ExtractSettings): Target[] {
    const flag = order === ControlOrder.Methylated ? '--methylated-control' : '--control';
    // A control may be amplified too, and no BED says where.
    const primersUnknown = !settings.primerLengthGiven || settings.primerLength.some((bases) => bases > 0);
    const contigs = names.map((name) => {
      const contig = this.contigIndex(name);
      if (contig < 0) throw new DataError(`${flag}: ${this.unknownContig(name)}.`);
      return contig;
    });
    return [...new Set(contigs)].map((contig) => {
      const { name, length } = this.file.header.contigs[contig];
      if (length > LIMITS.spanBases || length === 0) {
        throw new UsageError(
          `${flag} ${name} has ${grouped(length)} bases, outside 1 to ${grouped(LIMITS.spanBases)}. ` +
            'Name a spike-in or an organelle.',
        );
      }
      const row = { line: 0, chrom: name, name, start: 0, end: length };
      return toTarget(row, contig, order, row, primersUnknown);
    });
  }

  /** Rows on other contigs are passed over: a list of variants usually covers a whole genome. */
  async exclusions(source: ByteSource): Promise<Span[]> {
    const rows = await this.readBed(source, 'positions');
    const spans = rows.map(({ chrom, start, end }) => ({ contig: this.contigIndex(chrom), start, end }));
    const known = spans.filter(({ contig }) => contig >= 0);
    if (known.length === 0 && rows.length > 0)
      throw lineError(source.name, rows[0].line, this.unknownContig(rows[0].chrom));
    return known;
  }

  private async readBed(source: ByteSource, kind: 'regions' | 'positions'): Promise<BedRow[]> {
    return parseBed(
      await textOf(source, this.messages),
      source.name,
      (name) => this.contigIndex(name) >= 0,
      this.messages,
      kind,
    );
  }

  private contigIndex(name: string): number {
    return this.indexes.get(this.spelling(name) ?? name) ?? -1;
  }

  private unknownContig(name: string): string {
    return (
      `the contig ${quoted(name)} is not in ${this.file.name}, which has ${listed([...this.indexes.keys()])}. ` +
      'Use the names and the genome build that the reads were aligned to'
    );
  }

  private place(
    row: BedRow,
    order: number,
    path: string,
    { primerLength, primerLengthGiven }: ExtractSettings,
  ): Target {
    const fail = (cause: string): DataError => lineError(path, row.line, cause);
    const contig = this.contigIndex(row.chrom);
    if (contig < 0) throw fail(this.unknownContig(row.chrom));
    const { name, length } = this.file.header.contigs[contig];
    if (row.end > length) {
      throw fail(
        `the region ends at ${grouped(row.end)}, past the end of ${name} (${grouped(length)} bases in ` +
          `${this.file.name}). Check the coordinates and the genome build`,
      );
    }
    if (row.end - row.start > LIMITS.spanBases) {
      throw fail(`the region is over the limit of ${grouped(LIMITS.spanBases)} bases. Split it`);
    }
    const insert = row.insert ?? { start: row.start + primerLength[0], end: row.end - primerLength[1] };
    if (insert.start >= insert.end) throw fail('the primers cover the whole region. Check --primer-length');
    return toTarget(row, contig, order, insert, !primerLengthGiven && row.insert === undefined);
  }
}

function toTarget(
  row: BedRow,
  contig: number,
  order: number,
  insert: { start: number; end: number },
  primersUnknown: boolean,
): Target {
  const { name, chrom, start, end } = row;
  const strand = row.strand === undefined ? -1 : row.strand === '+' ? Strand.Top : Strand.Bottom;
  const [insertStart, insertEnd] = [insert.start, insert.end];
  return {
    contig,
    start,
    end,
    name,
    chrom,
    order,
    insertStart,
    insertEnd,
    primersUnknown,
    strand,
    planeBase: 0,
    sites: [],
    snvs: [],
    alteredSites: [],
  };
}
