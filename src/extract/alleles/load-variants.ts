// What `--exclude-sites` and `--variants` take from their files. Each record in a region is used or counted.
import type { Span } from '../../formats/coordinates.js';
import { usingContent, type PipeCopies } from '../../formats/pipes.js';
import { isVcf } from '../../formats/text/vcf.js';
import type { UnusedReason } from '../../messages/catalogue/inputs.js';
import { pipeIdentity } from '../../system/file-identity.js';
import { isControl, type Target } from '../panel.js';
import type { RegionPlacer } from '../place-regions.js';
import type { PanelFiles } from '../settings.js';
import { SpanIndex } from '../spans.js';
import { carriedAlts, changesOf, distinctSnvs, type Changes } from './changes.js';
import { readRecords, type PlacedRecord, type Records, type VariantContext } from './read-records.js';
import type { Snv } from './snv.js';

const isVariant = (record: PlacedRecord): boolean =>
  carriedAlts(record).length > 0 || record.alts.some(({ kind }) => kind !== 'none' && kind !== 'unspecified');

/** Gives the targets that a span overlaps. */
function targetFinder({ targets, contigs }: VariantContext): (span: Span) => Target[] {
  const index = new SpanIndex(targets, contigs.length);
  return ({ contig, start, end }) => {
    const found = [];
    for (let at = index.first(contig, start, end); at >= 0; at = index.after(at, contig, start, end))
      found.push(targets[at]);
    return found;
  };
}

/** Gives `use` the changes of each record in the targets that passed its filters. It says whether they were of use. */
function useRecords(
  option: string,
  { file, records }: Records,
  context: VariantContext,
  use: (changes: Changes) => boolean,
): void {
  const targetsOver = targetFinder(context);
  const counts: Partial<Record<UnusedReason, number>> = {};
  const countAs = (reason: UnusedReason): number => (counts[reason] = (counts[reason] ?? 0) + 1);
  const unbounded: number[] = [];
  let filtered = 0;
  for (const record of records.filter((each) => targetsOver(each).length > 0)) {
    if (!isVariant(record)) countAs('no_variant');
    else if (record.isFiltered) filtered++;
    else {
      const [isUsed, carried] = [use(changesOf(record)), carriedAlts(record)];
      if (carried.some(({ kind }) => kind === 'unbounded')) unbounded.push(record.line);
      else if (carried.length === 0) countAs('not_carried');
      else if (!isUsed) countAs('off_sites');
    }
  }
  const { messages } = context;
  if (filtered > 0) messages.add('variants_filtered', { file, count: filtered });
  if (unbounded.length > 0) messages.add('variants_unbounded', { file, lines: unbounded });
  if (Object.keys(counts).length > 0) messages.add('variants_unused', { file, option, counts });
}

/** The bases that the sample's alleles change, and each CpG that one of them parts. */
function excludedBy(records: Records, context: VariantContext): Span[] {
  const targetsOver = targetFinder(context);
  const excluded: Span[] = [];
  useRecords('--exclude-sites', records, context, ({ snvs, stretches }) => {
    const spans = [...snvs.filter(({ altShare }) => altShare !== 0), ...stretches].flatMap((span): Span[] => {
      if (span.start < span.end) return [span];
      const pair = { ...span, start: span.start - 1, end: span.end + 1 };
      return context.referenceBases(pair) === 'CG' ? [pair] : [];
    });
    for (const span of spans) excluded.push(span);
    return spans.some((span) => targetsOver(span).length > 0);
  });
  return excluded;
}

/** Gives each region its SNVs, and the sites that other alleles change. Returns the SNVs of all regions, sorted. */
function placeVariants(records: Records, context: VariantContext): Snv[] {
  const regionsOver = targetFinder(context);
  const found: Snv[] = [];
  useRecords('--variants', records, context, ({ snvs, stretches }) => {
    const inside = snvs.filter((snv) => regionsOver(snv).length > 0);
    for (const snv of inside) found.push(snv);
    let isUsed = inside.some(({ altShare }) => altShare !== 0);
    for (const stretch of stretches) {
      for (const { sites, alteredSites } of regionsOver(stretch)) {
        // An empty stretch meets this only between the C and the G.
        const altered = sites.filter((site) => stretch.start < site + 2 && stretch.end > site);
        for (const site of altered) alteredSites.push(site);
        isUsed ||= altered.length > 0;
      }
    }
    return isUsed;
  });
  const snvs = distinctSnvs(found);
  if (snvs.length === 0) context.messages.add('no_variants', { file: records.file });
  for (const snv of snvs) for (const region of regionsOver(snv)) region.snvs.push(snv);
  return snvs;
}

/** A file that both options name is read once, since it may be a pipe. */
export async function loadVariants(
  files: PanelFiles & PipeCopies,
  placer: RegionPlacer,
  context: VariantContext,
): Promise<{ excluded: Span[]; snvs: Snv[] }> {
  const { excludeSites, variants } = files;
  const identityOf = (path: string): string => files.copies?.get(path)?.path ?? pipeIdentity(path) ?? path;
  let excluded: Span[] = [];
  let shared: Records | undefined;
  if (excludeSites !== undefined) {
    const isShared = variants !== undefined && identityOf(variants) === identityOf(excludeSites);
    excluded = await usingContent(excludeSites, files, async (content) => {
      if (!isShared && !(await isVcf(content))) {
        const isPipe = files.copies?.has(excludeSites) || pipeIdentity(excludeSites) !== undefined;
        if (isPipe && (await content.peek(1)).length === 0) context.messages.add('pipe_empty', { file: content.name });
        return placer.exclusions(content);
      }
      const records = await readRecords(content, context);
      if (isShared) shared = records;
      return excludedBy(records, context);
    });
  }
  if (variants === undefined) return { excluded, snvs: [] };
  const inRegions = { ...context, targets: context.targets.filter((target) => !isControl(target)) };
  const records = shared ?? (await usingContent(variants, files, (content) => readRecords(content, inRegions)));
  return { excluded, snvs: placeVariants(records, inRegions) };
}
