import { createHash } from 'node:crypto';
import { DataError, UsageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { grouped } from '../base/text.js';
import type { Alignments } from '../formats/alignments/file.js';
import type { Span } from '../formats/coordinates.js';
import { usingContent, type PipeCopies } from '../formats/pipes.js';
import { MessageLog } from '../messages/message.js';
import { loadVariants } from './alleles/load-variants.js';
import { ignoreContexts } from './contexts.js';
import { looksConverted } from './diagnostics/reference.js';
import { loadReference, type ReferenceSource } from './load-reference.js';
import { ControlOrder, isControl, type Panel, type Target } from './panel.js';
import { RegionPlacer } from './place-regions.js';
import { buildPlanes, excludePositions, layOutSegments } from './reference-planes.js';
import { NEARBY_BASES, type ExtractSettings, type PanelFiles } from './settings.js';
import { SpanIndex, bySpan, mergeSpans } from './spans.js';

/** Reference kept either side of a target, so that a read over a short one still shows which strand it is from. */
const FLANK_BASES = 128;

export interface LoadedPanel {
  panel: Panel;
  /** The same for two runs exactly when their regions, windows and CpG sites are. */
  identity: string;
  /** The targets around which the reference is a converted one. */
  convertedTargets: string[];
  /** Reference bases, N far from any target. They are kept only for CRAM. */
  referenceBases: (span: Span) => string;
}

function findSites(target: Target, bases: Buffer, offset: number): number[] {
  const sites: number[] = [];
  for (let position = target.insertStart; position + 1 < target.insertEnd; position++) {
    if (bases[position - offset] === 67 && bases[position - offset + 1] === 71) sites.push(position);
  }
  return sites;
}

function checkSiteCounts(regions: readonly Target[], path: string, { window }: ExtractSettings): void {
  const long = regions.find(({ sites }) => sites.length > LIMITS.patternSites);
  if (window === undefined && long) {
    throw new DataError(
      `${path}: the region ${long.name} has ${grouped(long.sites.length)} CpG sites, over the limit of ` +
        `${grouped(LIMITS.patternSites)} for one pattern. Split it, or use --assign overlap --window K.`,
    );
  }
  const rows = regions.reduce((sum, { sites }) => sum + Math.max(1, sites.length - (window ?? Infinity) + 1), 0);
  if (rows > LIMITS.regions) {
    throw new DataError(
      `${path} gives ${grouped(rows)} windows, over the limit of ${grouped(LIMITS.regions)}. Split it, and run each part.`,
    );
  }
}

/** Reads the regions and the reference around them, and checks both against the alignment file's header. */
export async function loadPanel(
  files: PanelFiles & PipeCopies & ReferenceSource,
  file: Alignments,
  sample: string,
  settings: ExtractSettings,
  messages: MessageLog,
): Promise<LoadedPanel> {
  const { contigs } = file.header;
  const placer = new RegionPlacer(file, messages);
  const regions = await usingContent(files.regions, files, (content) => placer.regions(content, settings));
  const unmethylated = placer.controls(settings.control, ControlOrder.Unmethylated, settings);
  const methylated = placer.controls(settings.methylatedControl, ControlOrder.Methylated, settings);
  const both = methylated.find(({ contig }) => unmethylated.some((other) => other.contig === contig));
  if (both) throw new UsageError(`${both.name} cannot be both --control and --methylated-control. Leave one out.`);
  const targets = [...regions, ...unmethylated, ...methylated].sort(bySpan);
  const flanked = targets.map(({ contig, start, end }) => ({
    contig,
    start: Math.max(0, start - FLANK_BASES) & ~31,
    end: Math.min(contigs[contig].length, 32 * Math.ceil((end + FLANK_BASES) / 32)),
  }));
  const nearby = targets.map(({ contig, start, end }) => ({
    contig,
    start: Math.max(0, start - NEARBY_BASES),
    end: Math.min(contigs[contig].length, end + NEARBY_BASES),
  }));
  const { segments, rows } = layOutSegments(mergeSpans(flanked));
  const pieces = await loadReference(files, file, segments, messages);
  const planes = buildPlanes(segments, rows, pieces);
  ignoreContexts(planes, settings.ignoreContext);

  const index = new SpanIndex(segments, contigs.length);
  const masked: string[] = [];
  const convertedTargets: string[] = [];
  const isConverted = pieces.map(looksConverted);
  for (const target of targets) {
    const at = index.first(target.contig, target.start, target.end);
    const { start, planeBase } = segments[at];
    target.planeBase = planeBase;
    if (isConverted[at]) convertedTargets.push(target.name);
    if (!isControl(target)) target.sites = findSites(target, pieces[at], start);
    if (pieces[at].subarray(target.start - start, target.end - start).every((base) => base === 78))
      masked.push(target.name);
  }
  if (masked.length > 0) messages.add('reference_masked', { file: files.reference, regions: masked });
  if (convertedTargets.length > 0)
    messages.add('reference_converted', { file: files.reference, regions: convertedTargets });
  checkSiteCounts(regions, files.regions, settings);

  const referenceBases = ({ contig, start, end }: Span): string => {
    const bases = Buffer.alloc(end - start, 'N');
    for (let at = index.first(contig, start, end); at >= 0; at = index.after(at, contig, start, end)) {
      pieces[at].copy(bases, Math.max(0, segments[at].start - start), Math.max(0, start - segments[at].start));
    }
    return bases.toString('latin1');
  };
  const { excluded, snvs } = await loadVariants(files, placer, { sample, contigs, targets, referenceBases, messages });
  if (file.format !== 'CRAM') pieces.length = 0;
  excludePositions(planes, segments, contigs.length, excluded);

  const layout = regions.map((region) => [region.name, region.chrom, region.start, region.end, region.sites]);
  const identity = createHash('sha256').update(JSON.stringify([layout, settings.window ?? 0]));
  return {
    panel: { contigs, targets, snvs, segments, nearby: mergeSpans(nearby), planes },
    identity: identity.digest('hex').slice(0, 16),
    convertedTargets,
    referenceBases,
  };
}
