// What a cohort's samples say, once for each kind.
import { groupBy } from '../base/group-by.js';
import type { Message } from './message.js';

/** Without a code, the last words tell the kind: they are the remedy. */
function kindOf({ code, text, fields }: Message): string {
  if (code.startsWith('earlier_'))
    return text
      .replace(/[\d,.%]+/g, '')
      .split(/\s+/)
      .slice(-5)
      .join(' ');
  return code === 'reads_dropped' ? `${code} ${String(fields.reason)}` : code;
}

/** Every kind of warning, and every kind of notice that most samples have. The first sample's stands for the others. */
export function gathered(samples: readonly { sample?: string; messages: readonly Message[] }[]): Message[] {
  const all = samples.flatMap(({ sample = '', messages }) => messages.map((message) => ({ sample, message })));
  return [...groupBy(all, ({ message }) => kindOf(message)).values()].flatMap((kind) => {
    const [{ sample, message }] = kind;
    const names = [...new Set(kind.map((each) => each.sample))];
    if (message.level === 'notice' && names.length <= samples.length / 2) return [];
    const lead =
      names.length === 1 ? `In ${sample}` : `In ${names.length} of ${samples.length} samples, as in ${sample}`;
    return { ...message, text: `${lead}: ${message.text}`, fields: { ...message.fields, in_samples: names } };
  });
}
