import type { FragmentCall } from '../extract/fragments/fragment-counter.js';
import { Strand } from '../kernel/layout/planes.js';
import { FRAGMENTS } from './tables.js';

/** `trimmed` leaves out the uncalled sites at both ends, which in a long region would be nearly all. */
export function formatFragment(sample: string, call: FragmentCall, trimmed: boolean): string {
  const { target, fragment, firstSite, pattern } = call;
  const alleles = target.snvs.map(({ start, ref, alt, isMultiallelic }) => {
    const votes = isMultiallelic ? 0 : (fragment.alleles.get(start) ?? 0);
    return votes === 0 ? '.' : votes > 0 ? alt : ref;
  });
  return FRAGMENTS.format({
    sample,
    name: fragment.name,
    region: target.name,
    strand: fragment.strand === Strand.Top ? 'top' : 'bottom',
    start: target.sites[trimmed ? firstSite : 0],
    pattern: trimmed ? pattern : ('-'.repeat(firstSite) + pattern).padEnd(target.sites.length, '-'),
    non_cpg_retained: call.retained,
    non_cpg_converted: call.converted,
    unconverted: call.unconverted,
    allele: alleles.some((allele) => allele !== '.') ? alleles.join(',') : undefined,
    umi: fragment.umi || undefined,
    family_size: fragment.umi ? fragment.copies : NaN,
  });
}
