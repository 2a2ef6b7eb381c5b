// Calls that depend on where they lie in the read, or on which read or strand made them.
import { MessageLog } from '../../messages/message.js';
import { ZONE_EDGES } from '../ends/cycle-table.js';
import type { EndSurvey } from '../ends/survey.js';
import type { ExtractSettings } from '../settings.js';

const END_NAMES = ['5′ end of first', '3′ end of first', '5′ end of second', '3′ end of second'];

export function warnOfEnds(
  { masks, worst, discordant }: EndSurvey,
  settings: ExtractSettings,
  messages: MessageLog,
): void {
  const masked = masks.map(({ zones }) => zones);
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

  for (const [between, sites] of Object.entries(discordant))
    if (sites.length > 0) messages.add('site_discordant', { between, sites });
}
