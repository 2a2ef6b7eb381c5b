// Calls that depend on where they lie in the read, or on which read or strand made them.
import { MessageLog } from '../../messages/message.js';
import { ZONE_EDGES } from '../ends/cycle-table.js';
import { SURE, contrastOf, findEndFaults, onStrand } from '../ends/masks.js';
import { copiesIn, siteCyclesOf, total, type Cell } from '../ends/site-cycles.js';
import type { ExtractSettings } from '../settings.js';
import type { Finding } from './findings.js';

const END_NAMES = ['5′ end of first', '3′ end of first', '5′ end of second', '3′ end of second'];
/** The difference at one site that is warned of. */
const DISCORDANT = 0.2;

const ofMate = (cells: readonly Cell[], mate: number): Cell[] => cells.filter(({ side }) => side >> 1 === mate);

export function warnOfEnds(findings: readonly Finding[], settings: ExtractSettings, messages: MessageLog): void {
  const { masked, worst } = findEndFaults(findings);
  if (worst) {
    const flags = [settings.ignoreR1, settings.ignoreR2].flatMap((given, mate) => {
      const bases = given.map((own, end) => Math.max(own, ZONE_EDGES[masked[2 * mate + end] - 1] ?? 0));
      return bases.some((count, end) => count > given[end]) ? `--ignore-r${mate + 1} ${bases.join()}` : [];
    });
    messages.add('end_bias', {
      end: `${END_NAMES[worst.side]} reads`,
      shift: worst.shift,
      mask: flags.join(' '),
      isLong: masked.includes(ZONE_EDGES.length),
    });
  }

  const discordant = { mates: new Set<string>(), strands: new Set<string>() };
  for (const finding of findings) {
    const copies = copiesIn(finding);
    const differ = (cells: readonly Cell[], part: typeof ofMate): boolean => {
      const { shift, score } = contrastOf(total(part(cells, 0)), total(part(cells, 1)), copies);
      return Math.abs(shift) > DISCORDANT && score > SURE;
    };
    for (const { position, cells } of siteCyclesOf(finding)) {
      if (cells.length === 1) continue;
      const left = cells.filter(({ side, zone }) => zone >= masked[side]);
      const name = `${finding.target.chrom}:${position} in ${finding.target.name}`;
      if ([0, 1].some((strand) => differ(onStrand(left, strand), ofMate))) discordant.mates.add(name);
      else if (differ(left, onStrand)) discordant.strands.add(name);
    }
  }
  for (const [between, sites] of Object.entries(discordant))
    if (sites.size > 0) messages.add('site_discordant', { between, sites: [...sites] });
}
