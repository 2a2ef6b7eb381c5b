import { DataError } from '../../base/errors.js';
import { grouped, quoted } from '../../base/text.js';
import { MessageLog } from '../../messages/message.js';
import type { Counters } from '../counters.js';
import type { ExtractSettings } from '../settings.js';
import { summariseFamilies } from '../umi/family-sizes.js';
import type { Finding } from './findings.js';

/** The share of families with two molecules that is warned of. */
const MOST_CROWDED = 0.03;
/** The same for reads without their mate, each of which may add a family. */
const MOST_ORPHANS = 0.03;
const LEAST_JUDGED_FRAGMENTS = 100;

const readsInRegions = ({
  used,
  control,
  unconverted,
  no_site_called,
  other_strand,
  small_family,
  no_umi,
}: Counters): number => used + control + unconverted + no_site_called + other_strand + small_family + no_umi;

/** `example` is the name of a read that has no UMI. */
export function checkUmis(counters: Counters, { umi }: ExtractSettings, fileName: string, example = ''): void {
  const reads = readsInRegions(counters);
  if (counters.no_umi <= reads / 2) return;
  const place = umi === 'name' ? 'in their names' : `in the tag ${umi}`;
  const remedy =
    umi !== 'RX' && counters.withUmiTag > 0
      ? 'They have RX tags, so try --umi RX'
      : 'Give --umi name or the tag that holds it, or leave --umi out';
  throw new DataError(
    `${grouped(counters.no_umi)} of the ${grouped(reads)} reads in the regions of ${fileName} have no UMI ${place}, as with ${quoted(example)}. ${remedy}.`,
  );
}

export function warnOfUmis(
  counters: Counters,
  findings: readonly Finding[],
  { umi, assign }: ExtractSettings,
  messages: MessageLog,
): void {
  if (umi === undefined && counters.withUmiTag > readsInRegions(counters) / 2) {
    messages.add('umi_unused');
  }
  if (umi !== undefined && assign === 'overlap' && counters.orphans > MOST_ORPHANS * counters.families) {
    messages.add('umi_orphans', { reads: counters.orphans });
  }
  if (counters.crowdedFamilies > MOST_CROWDED * counters.families) {
    messages.add('umi_crowded', { share: counters.crowdedFamilies / counters.families });
  }
  if (counters.regroupedFamilies > 0) messages.add('umi_regrouped', { tag: umi ?? '' });
  const joined = findings.filter(({ reads }) => reads.joinedFamilies > 0);
  if (joined.length > 0) messages.add('umi_joined', { regions: joined.map(({ target }) => target.name) });
  const split = findings.filter(({ regions }) =>
    regions.some(({ molecules: { source } }) => umi !== undefined && (source === 'region' || source === 'sample')),
  );
  if (split.length > 0) messages.add('umi_split', { regions: split.map(({ target }) => target.name) });
  const dominated = findings.filter(({ reads: { families } }) => {
    const { fragments } = summariseFamilies(families);
    return fragments >= LEAST_JUDGED_FRAGMENTS && 2 * families[families.length - 1].size > fragments;
  });
  if (dominated.length > 0) {
    messages.add('umi_dominant', { regions: dominated.map(({ target }) => target.name) });
  }
}
