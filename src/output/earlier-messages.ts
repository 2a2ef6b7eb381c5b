// Releases up to fdc9598 kept only the texts of their messages.
import type { Code } from '../messages/catalogue.js';
import { gathered } from '../messages/gather.js';
import { said, type Message, type Said } from '../messages/message.js';

/** How those began that a new estimate from the same counts must replace. */
const LEADS: [string, Code][] = [
  ['The estimate did not reach the optimum in', 'not_converged'],
  ['The fragments are too short to show which states', 'unphased'],
  ['The fragments seem to be copies of few molecules', 'few_molecules'],
  ['--model independent counts each fragment', 'copies_ignored'],
  ['Far fewer methylated sites are lost', 'loss_overstated'],
  ['The number of molecules is unknown', 'molecules_unknown'],
  ['Much of the estimate lies on unsupported', 'diffuse'],
  ['Sporadic loss or gain of methylation', 'background'],
];

const withCode = (level: Message['level'], text: string): Message => ({
  code: LEADS.find(([lead]) => text.startsWith(lead))?.[1] ?? `earlier_${level}`,
  level,
  text,
  fields: {},
});

interface Earlier extends Partial<Said> {
  sample?: string;
  samples?: Earlier[];
}

/** Gives `record` and its samples the messages that they lack. A cohort kept only what most samples said, so it is gathered again. */
export function addMessages(record: Earlier): Message[] {
  const { warnings = [], notices = [], samples = [] } = record;
  const members = samples.map((each) => ({ sample: each.sample, messages: addMessages(each) }));
  const own = [
    ...warnings.map((text) => withCode('warning', text)),
    ...notices.map((text) => withCode('notice', text)),
  ];
  return (record.messages ??= said([
    ...own.filter(({ text }) => !/^In \d+ of \d+ samples, as in/.test(text)),
    ...gathered(members),
  ]).messages);
}
