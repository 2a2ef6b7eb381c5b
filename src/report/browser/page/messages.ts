import { groupBy } from '../../../base/group-by.js';
import { counted, listed } from '../../../base/text.js';
import { entryOf } from '../../../messages/catalogue.js';
import type { Message } from '../../../messages/message.js';
import type { ResultsIndex } from '../../content.js';
import { capitalised, present } from '../format.js';
import { element, folded } from './elements.js';

const MOST_WARNINGS = 6;

/** The lists behind a message, of which its text may name only the first. */
function listsOf({ fields }: Message): string[] {
  return ['in_samples', 'samples', 'regions', 'sites'].flatMap((name) => {
    const list = (fields[name] ?? []) as (string | { name?: string; region?: string })[];
    const names = list.map((item) => (typeof item === 'string' ? item : (item.name ?? item.region)));
    return names.length > 1 ? `${capitalised(name.replace('_', ' '))}: ${names.join(', ')}.` : [];
  });
}

/** Its text, which unfolds to the rest. */
export function explained(said: Message): HTMLElement {
  const isWarning = said.level === 'warning';
  const more = [entryOf(said.code)?.about.replaceAll('`', '') ?? [], listsOf(said), `Code: ${said.code}`].flat();
  return element(
    'details',
    { className: `message ${isWarning ? 'warning' : 'note'}` },
    element('summary', {}, element('strong', {}, isWarning ? 'Warning: ' : 'Note: '), said.text),
    ...more.map((text) => element('p', {}, text)),
  );
}

export const atLevel = (messages: readonly Message[], wanted: Message['level']): Message[] =>
  messages.filter(({ level }) => level === wanted);

export function foldedWarnings(messages: readonly Message[]): HTMLElement[] {
  const lines = atLevel(messages, 'warning').map(explained);
  const more = lines.splice(MOST_WARNINGS);
  return more.length > 0 ? [...lines, folded(counted(more.length, 'more warning'), ...more)] : lines;
}

/** What stands beside the page's first answer. */
export function leadingMessages({ messages, omissions }: ResultsIndex): HTMLElement[] {
  const notices = atLevel(messages, 'notice');
  return present([
    ...foldedWarnings(messages),
    ...omissions.map(explained),
    notices.length > 0 && folded(counted(notices.length, 'note'), ...notices.map(explained)),
  ]);
}

/** Those of a cohort's samples, each with the samples that it is said of. */
export function sampleWarnings({ samples }: ResultsIndex): HTMLElement | false {
  const raised = samples.flatMap(({ name, warnings }) => warnings.map((said) => ({ name, said })));
  const lines = Array.from(
    groupBy(raised, ({ said }) => said.text),
    ([text, alike]) => explained({ ...alike[0].said, text: `${listed(alike.map(({ name }) => name))}: ${text}` }),
  );
  const warned = samples.filter(({ warnings }) => warnings.length > 0).length;
  return warned > 0 && folded(`The warnings of ${counted(warned, 'sample')}, one by one`, ...lines);
}
