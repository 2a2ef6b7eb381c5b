import type { VariantCounts, VariantStatus } from '../extract/region-counts.js';
import { ALLELES, ALLELE_COUNTS } from './allele-tables.js';
import { TableReader } from './read-table.js';
import { checkSizes, type RunRecord } from './run-record.js';
import { regionKey } from './tables.js';

/** By `regionKey`, each variant's counts; undefined for results that were made without a VCF. */
export async function readVariantCounts(
  prefix: string,
  record: RunRecord,
): Promise<Map<string, VariantCounts[]> | undefined> {
  if (!(ALLELES.suffix in record.tables)) return undefined;
  await checkSizes(prefix, record, [ALLELES, ALLELE_COUNTS]);
  const variantKey = (row: { sample: string; region: string; position: number; alt: string }): string =>
    `${regionKey(row)}\n${row.position}${row.alt}`;
  const [byRegion, byVariant] = [new Map<string, VariantCounts[]>(), new Map<string, VariantCounts>()];
  for (const row of await new TableReader(prefix, ALLELES).all()) {
    const variant: VariantCounts = {
      position: row.position - 1,
      ref: row.ref,
      alt: row.alt,
      status: row.status as VariantStatus,
      patterns: [[], []],
    };
    byVariant.set(variantKey(row), variant);
    if (!byRegion.get(regionKey(row))?.push(variant)) byRegion.set(regionKey(row), [variant]);
  }
  for (const row of await new TableReader(prefix, ALLELE_COUNTS).all()) {
    byVariant
      .get(variantKey(row))
      ?.patterns[Number(row.allele === row.alt)].push({ pattern: row.pattern, count: row.count });
  }
  return byRegion;
}
