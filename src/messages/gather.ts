// What a cohort's samples say, once for each kind.
import { groupBy } from '../base/group-by.js';
import { entryOf, type Code } from './catalogue.js';
import { worded, type Message } from './message.js';

/** Without a code, the first and last words tell the kind, once names of files and numbers are left out. */
function kindOf({ code, level, text, fields }: Message): string {
  if (!code.startsWith('earlier_')) return JSON.stringify([code, fields[entryOf(code)?.subject ?? '']]);
  const words = text.split(' ').filter((word) => !/\d|[./]\w/.test(word));
  return [level, ...words.slice(0, 2), ...words.slice(-5)].join(' ');
}

const sizeOf = ({ code, fields }: Message): number =>
  entryOf(code)?.size?.(fields as never) ?? [fields.regions ?? fields.sites ?? []].flat().length;

/** Every kind of warning, and every kind of notice that most samples have. Unless they are pooled, the worst sample stands for the others. */
export function gathered(samples: readonly { sample?: string; messages: readonly Message[] }[]): Message[] {
  const all = samples.flatMap(({ sample = '', messages }) => messages.map((message) => ({ sample, message })));
  return [...groupBy(all, ({ message }) => kindOf(message)).values()].flatMap((kind) => {
    const ranked = kind.toSorted((a, b) => sizeOf(b.message) - sizeOf(a.message));
    const [{ sample, message: worst }] = ranked;
    const names = [...new Set(kind.map((each) => each.sample))];
    if (worst.level === 'notice' && names.length <= samples.length / 2) return [];
    const pooled = entryOf(worst.code)?.pool?.(ranked.map(({ message }) => message.fields) as never[]) as
      Message['fields'] | undefined;
    const message = pooled ? worded(worst.code as Code, pooled, []) : worst;
    const many = `In ${names.length} of ${samples.length} samples${pooled ? '' : `, as in ${sample}`}`;
    const text = `${names.length === 1 ? `In ${sample}` : many}: ${message.text}`;
    return { ...message, text, fields: { ...message.fields, in_samples: names } };
  });
}
