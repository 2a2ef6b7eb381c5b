import { UsageError } from '../../base/errors.js';
import { quoted } from '../../base/text.js';
import { CATALOGUE, entryOf, remediesOf } from '../../messages/catalogue.js';
import type { Command } from '../command.js';
import { aligned } from '../summary.js';

const WIDTH = 100;

const wrapped = (text: string): string => text.replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, 'g'), '$1\n');

function explanation(code: string): string {
  const entry = entryOf(code.replace(/^\[|\]$/g, ''));
  if (!entry) throw new UsageError(`No message has the code ${quoted(code)}. \`epiresolve explain\` lists them all.`);
  const remedy = remediesOf(entry);
  return `${code} (${entry.level})\n\n${wrapped(entry.about)}${remedy && `\n${wrapped(remedy)}`}`;
}

const everyCode = (): string =>
  `${aligned(
    Object.entries(CATALOGUE).map(([code, { level }]) => [code, level]),
    2,
  ).join('\n')}\n`;

export const explainCommand: Command<{ code?: string[] }> = {
  name: 'explain',
  summary: 'Say what a warning or a note means, and what to do about it',
  groups: {
    Message: {
      code: {
        describe: 'The word in brackets behind a message; the word --code may be left out',
        value: 'CODE',
        repeatable: true,
        shownDefault: 'list every code',
      },
    },
  },
  bare: 'code',
  examples: [['explain few_molecules', 'One message']],
  execute({ code }) {
    process.stdout.write(code ? code.map(explanation).join('\n') : everyCode());
    return Promise.resolve();
  },
};
