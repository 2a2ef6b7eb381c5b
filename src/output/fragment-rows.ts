import type { FragmentCall } from '../extract/fragments/fragment-counter.js';
import { Strand } from '../extract/settings.js';
import { FRAGMENTS } from './tables.js';

/** `trimmed` leaves out the uncalled sites at both ends, which in a long region would be nearly all. */
export function formatFragment(sample: string, name: string, call: FragmentCall, trimmed: boolean): string {
  const { target, firstSite, pattern } = call;
  return FRAGMENTS.format({
    sample,
    name,
    region: target.name,
    strand: call.strand === Strand.Top ? 'top' : 'bottom',
    start: target.sites[trimmed ? firstSite : 0],
    pattern: trimmed ? pattern : ('-'.repeat(firstSite) + pattern).padEnd(target.sites.length, '-'),
    non_cpg_retained: call.retained,
    non_cpg_converted: call.converted,
    unconverted: call.unconverted,
  });
}
