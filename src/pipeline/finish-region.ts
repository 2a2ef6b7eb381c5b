// One region's counts to its rows, on any thread.
import { estimateRegion } from '../estimate/estimate-region.js';
import type { BackgroundEvents } from '../estimate/estimate-region.js';
import { etaBySite, type EstimateSettings } from '../estimate/options.js';
import type { Estimate } from '../estimate/types.js';
import type { RegionCounts, VariantCounts } from '../extract/region-counts.js';
import { formatVariant, type VariantEstimate } from '../output/allele-rows.js';
import { formatRegion, type RegionText } from '../output/rows.js';
import { alleleOptions, regionOptions } from './region-options.js';

async function estimateVariant(
  region: RegionCounts,
  { patterns }: VariantCounts,
  whole: Estimate,
  settings: EstimateSettings,
  sample?: BackgroundEvents,
): Promise<VariantEstimate> {
  const { compareAlleles } = await import('../compare/alleles.js');
  const options = regionOptions(region, settings);
  // The test counts molecules also under a model that estimates patterns without them.
  const designEffect = Math.max(1, whole.fragments / (region.molecules.value || Infinity));
  const estimates = patterns.map((counts) =>
    estimateRegion(counts, alleleOptions(options, counts, designEffect), sample),
  );
  const rates = {
    epsilon: options.epsilon,
    eta: etaBySite(options.eta, whole.sites),
    loss: options.loss,
    designEffect,
  };
  return { comparison: compareAlleles(patterns, rates), estimates };
}

export async function finishRegion(
  region: RegionCounts,
  settings: EstimateSettings,
  sample?: BackgroundEvents,
): Promise<RegionText> {
  const estimate =
    region.status === 'ok' ? estimateRegion(region.patterns, regionOptions(region, settings), sample) : undefined;
  const text = formatRegion(region, estimate);
  if (region.variants) text.variants = [];
  for (const variant of region.variants ?? []) {
    const result =
      estimate && variant.status === 'ok'
        ? await estimateVariant(region, variant, estimate, settings, sample)
        : undefined;
    text.variants?.push(formatVariant(region, variant, result));
  }
  return text;
}
