// From the input files to each region's counts and rates.
import { DataError } from '../base/errors.js';
import { hasModificationCalls, warnOfAlignments } from '../extract/diagnostics/alignments.js';
import { warnOfConversion, warnOfMethylatedControl, warnOfUnconverted } from '../extract/diagnostics/conversion.js';
import { warnOfDrops } from '../extract/diagnostics/drops.js';
import { warnOfEnds } from '../extract/diagnostics/ends.js';
import type { Finding } from '../extract/diagnostics/findings.js';
import {
  strandedRegions,
  warnOfScatteredEnds,
  warnOfShifts,
  warnOfStranded,
} from '../extract/diagnostics/placement.js';
import { warnOfPrimers } from '../extract/diagnostics/primers.js';
import { checkGenome } from '../extract/diagnostics/reference.js';
import { warnOfSites } from '../extract/diagnostics/sites.js';
import { checkUmis, warnOfUmis } from '../extract/diagnostics/umis.js';
import { surveyEnds } from '../extract/ends/survey.js';
import { HeldRegion } from '../extract/held-region.js';
import { loadPanel, type LoadedPanel } from '../extract/load-panel.js';
import { isControl, type Target } from '../extract/panel.js';
import { noContextCounts } from '../extract/rates/context-retention.js';
import { regionRates, sampleRates } from '../extract/rates/rates.js';
import { findPiles, type Pile } from '../extract/read-piles.js';
import { summariseSample, type UmiExample } from '../extract/sample-summary.js';
import type { ExtractSettings } from '../extract/settings.js';
import type { TargetSummary } from '../extract/summarise.js';
import { sampleFamilies } from '../extract/umi/family-sizes.js';
import type { ReadRequest } from '../formats/alignments/file.js';
import { samplesIn } from '../formats/alignments/header.js';
import { usingLibrary, type LaneFiles, type NamedReading } from '../formats/alignments/library.js';
import { openAlignments } from '../formats/alignments/open.js';
import { ByteSource } from '../formats/byte-source.js';
import { MessageLog } from '../messages/message.js';
import { recordedOptions, type RunDescription } from '../output/run-record.js';
import { addressSpaceLeft } from '../system/process-limits.js';
import { extractSettings, lanesOf, sampleName, type ExtractOptions } from './options.js';
import { shareBases } from './workers/cram-reference.js';
import type { Pool } from './workers/pool.js';
import { scanReads } from './workers/scan.js';

/** Compressed bytes that make starting one more worker worth its time. */
const BYTES_A_THREAD = 2 ** 20;
const THREADS_A_LANE = 3;
/** A panel of more is wide: joining mates is little of the work, and the tallies of open regions are most of the memory. */
const MOST_NARROW_TARGETS = 2000;

/** What a caller does in one pass over the reads. */
export interface Pass {
  onFragmentRows?(gzipped: Uint8Array): Promise<void>;
}

export interface Extraction {
  /** In BED order. */
  regions: HeldRegion[];
  description: Omit<RunDescription, 'command'> & Required<Pick<RunDescription, 'sample' | 'reads' | 'conversion'>>;
}

interface Job extends LoadedPanel {
  options: ExtractOptions;
  settings: ExtractSettings;
  sample: string;
  file: LaneFiles;
  messages: MessageLog;
  pool: Pool;
}

/** In the first file. Undefined for a pipe, and for a file that is damaged where the run did not need to read it. */
async function pilesOf({ options, file, panel }: Job): Promise<Pile[] | undefined> {
  if (file.isPipe) return undefined;
  try {
    return await ByteSource.using(lanesOf(options)[0], async (source) =>
      findPiles(await openAlignments(source, { allowMissingEof: true, messages: new MessageLog() }), panel),
    );
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

function requestFor({ panel, referenceBases, pool }: Job): Omit<ReadRequest, 'useIndex'> {
  const request = { spans: panel.nearby, referenceBases, referenceSpans: panel.segments };
  // Each thread that decodes CRAM reserves address space for WebAssembly, so under a limit this one does it all.
  if (addressSpaceLeft() < Infinity) return request;
  let bases: Uint8Array | undefined;
  const workers: ReadRequest['workers'] = {
    count: () => (pool.size > 1 ? pool.size : 0),
    decode: (container) => pool.run('decodeCram', container, (bases ??= shareBases(panel, referenceBases))),
  };
  return { ...request, workers };
}

async function extractFrom(readings: readonly NamedReading[], job: Job, pass: Pass): Promise<Extraction> {
  const { options, settings, sample, file, panel, messages, pool } = job;
  const isWide = panel.targets.length > MOST_NARROW_TARGETS;
  // The fragment table is in the order of the file, and a UMI family must stay together.
  const isInOrder = settings.fragments || settings.umi !== undefined;
  const lanes =
    isInOrder || (isWide && pool.size <= THREADS_A_LANE)
      ? 1
      : Math.max(Math.min(pool.size, 2), Math.ceil(pool.size / THREADS_A_LANE));
  const plan = { panel, settings, lanes, hasBacklog: isWide && !isInOrder && readings[0].reading.index === undefined };
  await pool.configure(plan, sample);

  const summaries = new Array<Omit<TargetSummary, 'contexts'>>(panel.targets.length);
  const contexts = noContextCounts();
  let withoutUmi: string | undefined;
  let example: UmiExample | undefined;
  const counters = await scanReads(readings, plan, pool, {
    onUmis: (called) => ([withoutUmi, example] = [withoutUmi ?? called.withoutUmi, example ?? called.withUmi]),
    onProgress: options.onProgress,
    onFragmentRows: (gzipped) => pass.onFragmentRows?.(gzipped) ?? Promise.resolve(),
    onSummaries: (from, batch) =>
      batch.forEach(({ contexts: own, evidence, regions, reads, rareVariants }, offset) => {
        summaries[from + offset] = { evidence, regions, reads, rareVariants };
        if (!evidence.control) own.forEach((count, at) => (contexts[at] += count));
      }),
  });
  await pool.release(isWide);
  checkUmis(counters, settings, file.name, withoutUmi);
  checkGenome(counters, file.name, options.reference, job.convertedTargets);

  const evidence = summaries.map((summary) => summary.evidence);
  const pooled = sampleRates(evidence, contexts, settings);
  const findings = panel.targets
    .map((target, at): Finding => {
      const rates = regionRates(evidence[at], settings, pooled);
      const { regions, reads, rareVariants } = summaries[at];
      return {
        target,
        reads,
        rareVariants,
        regions: regions.map((packed) => new HeldRegion(packed, sample, rates, settings)),
      };
    })
    .filter(({ target }) => !isControl(target))
    .sort((a, b) => a.target.order - b.target.order);
  const regions = findings.flatMap((finding) => finding.regions);

  const summary = summariseSample(counters, contexts, pooled);
  const stranded = strandedRegions(findings, counters, settings);
  if (stranded.length > 0) warnOfStranded(options.regions, stranded, await pilesOf(job), messages);
  if (settings.assign === 'ends') {
    warnOfShifts(options.regions, findings, messages);
    warnOfScatteredEnds(findings, messages);
  }
  // Reads with modification calls are not meant to be converted, and are told that alone.
  const isNative = hasModificationCalls(counters) && !pooled.converted;
  warnOfDrops(summary, findings, isNative, messages);
  warnOfAlignments(file, counters, findings, messages);
  const estimable = regions.some(({ status }) => status === 'ok');
  if (!isNative) {
    warnOfConversion(summary, contexts, estimable, settings, messages);
    warnOfMethylatedControl(pooled, settings, messages);
    warnOfUnconverted(regions, messages);
  }
  warnOfSites(findings, messages);
  const ends = surveyEnds(findings);
  warnOfEnds(ends, settings, messages);
  warnOfPrimers(findings, messages);
  warnOfUmis(counters, findings, settings, messages);

  const [paths, named] = [lanesOf(options), samplesIn(file.header)];
  const { reference, excludeSites, variants, allowMissingEof = false } = options;
  const inputs = {
    bam: paths.length > 1 ? paths : paths[0],
    format: file.format,
    index: readings[0].reading.index,
    reference,
    regions: options.regions,
    excludeSites,
    variants,
  };
  const run = { options: recordedOptions({ ...settings, allowMissingEof }), inputs: recordedOptions(inputs) };
  const description = {
    sample,
    panel: job.identity,
    ...run,
    ...(named.length > 0 && { read_group_samples: named }),
    ...summary,
    ...(settings.umi !== undefined && {
      umi: { ...sampleFamilies(findings.flatMap(({ reads }) => reads.families)), example },
    }),
    m_bias: ends.mBias,
    messages: messages.worded(run),
  };
  return { regions, description };
}

/**
 * Extracts every region. `startPass` is called before each pass over the reads, and may refuse the regions. There is a
 * second pass only where an index proves wrong in the first.
 */
export function extractRegions(
  options: ExtractOptions,
  pool: Pool,
  startPass: (regions: readonly Target[], settings: ExtractSettings) => Promise<Pass>,
): Promise<Extraction> {
  const settings = extractSettings(options);
  const paths = lanesOf(options);
  const sample = sampleName(options.sample, paths[0]);
  const messages = new MessageLog();
  const { index, allowMissingEof = false } = options;
  return usingLibrary(paths, { index, allowMissingEof, messages }, async (file) => {
    // Two workers start now, while the panel loads; more only once it is known how much there is to read.
    pool.grow(Math.min(2, file.size / BYTES_A_THREAD));
    const loaded = await loadPanel(options, file, sample, settings, messages);
    const job = { ...loaded, options, settings, sample, file, messages, pool };
    const regions = loaded.panel.targets.filter((target) => !isControl(target));
    const request = requestFor(job);

    for (let useIndex = true; ; useIndex = false) {
      const pass = await startPass(regions, settings);
      const readings = await file.read({ ...request, useIndex });
      const [{ reading }] = readings;
      pool.grow((readings.length > 1 ? file.size : (reading.size ?? Infinity)) / BYTES_A_THREAD);
      try {
        return await extractFrom(readings, job, pass);
      } catch (error) {
        // If it is the BAM that is damaged, reading all of it finds the same fault again.
        if (reading.index === undefined || !(error instanceof DataError)) throw error;
        messages.add('index_unused', { file: file.name, index: reading.index, cause: 'it does not match the file' });
      }
    }
  });
}
