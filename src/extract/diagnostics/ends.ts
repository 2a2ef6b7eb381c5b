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
  if (worst) {
    const given = [...settings.ignoreR1, ...settings.ignoreR2];
    messages.add('end_bias', {
      end: `${END_NAMES[worst.side]} reads`,
      shift: worst.shift,
      masks: masks.map(({ side, zones }) => Math.max(given[side], ZONE_EDGES[zones - 1] ?? 0)),
      isLong: masks.some(({ zones }) => zones === ZONE_EDGES.length),
    });
  }

  for (const [between, sites] of Object.entries(discordant))
    if (sites.length > 0) messages.add('site_discordant', { between, sites });
}
