// Fills the marked parts of the manual from the definitions in the source. Usage: npm run docs
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COMMANDS } from '../dist/cli/commands/index.js';
import { DROP_REASONS } from '../dist/extract/counters.js';
import { CATALOGUE, remediesOf } from '../dist/messages/catalogue.js';
import { ANALYSIS_TABLES } from '../dist/output/cohort-tables.js';
import { DETECTION_TABLES } from '../dist/output/detection-tables.js';
import { ALLELES, ALLELE_COUNTS, ALLELE_PATTERNS } from '../dist/output/allele-tables.js';
import {
  COUNTS,
  CURVES,
  EVALUATION,
  FRAGMENTS,
  LEVELS,
  PATTERNS,
  REGIONS,
  SITES,
  TRUTH,
} from '../dist/output/tables.js';

const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
const table = (header, rows) => [header, header.map(() => '---'), ...rows].map(line).join('\n');

function columns({ suffix, unit, columns: definitions }) {
  const rows = Object.entries(definitions).map(([name, [, description]]) => [`\`${name}\``, description]);
  return `### PREFIX.${suffix}\n\nOne row for each ${unit}.\n\n${table(['column', 'meaning'], rows)}`;
}

function options(command, index) {
  const earlier = COMMANDS.slice(0, index);
  const owner = (flags) => earlier.find(({ groups }) => Object.values(groups).includes(flags));
  const groups = Object.entries(command.groups);
  const rows = groups
    .filter(([, flags]) => !owner(flags))
    .flatMap(([, flags]) => Object.entries(flags))
    .map(([name, { value, describe, required, shownDefault = '' }]) => [
      `\`--${name}${value ? ` ${value}` : ''}\``,
      describe,
      required ? 'required' : shownDefault,
    ]);
  const shared = groups.filter(([, flags]) => owner(flags));
  const borrowed =
    shared.length > 0 &&
    `It takes the options of \`${owner(shared[0][1]).name}\` for ${shared.map(([title]) => title.toLowerCase()).join(', ')}.`;
  const examples = command.examples.map(([example, meaning]) => `# ${meaning}\nepiresolve ${example}`).join('\n');
  const parts = [`## ${command.name}`, `${command.summary}.`, `\`\`\`sh\n${examples}\n\`\`\``, borrowed];
  return [...parts, rows.length > 0 && table(['option', 'meaning', 'default'], rows)].filter(Boolean).join('\n\n');
}

const PARTS = {
  columns: [
    REGIONS,
    PATTERNS,
    SITES,
    LEVELS,
    COUNTS,
    FRAGMENTS,
    ALLELES,
    ALLELE_PATTERNS,
    ALLELE_COUNTS,
    EVALUATION,
    CURVES,
    TRUTH,
  ]
    .map(columns)
    .join('\n\n'),
  cohort: ANALYSIS_TABLES.filter((each) => !DETECTION_TABLES.includes(each))
    .map(columns)
    .join('\n\n'),
  detection: DETECTION_TABLES.map(columns).join('\n\n'),
  options: COMMANDS.map(options).join('\n\n'),
  messages: table(
    ['code', 'level', 'meaning', 'remedy'],
    Object.entries(CATALOGUE).map(([code, entry]) => [
      `\`${code}\``,
      entry.level,
      entry.about,
      remediesOf(entry).replace(/--[a-z][\w-]*/g, '`$&`'),
    ]),
  ),
  reasons: table(
    ['reason', 'the read is', 'option'],
    Object.entries(DROP_REASONS).map(([reason, { description, option }]) => [
      `\`${reason}\``,
      description,
      option ? `\`${option}\`` : '',
    ]),
  ),
};

/** Each page's path, its text as it stands, and its text as the source would have it. */
export const pages = ['outputs.md', 'options.md', 'method.md', 'study.md', 'answers.md', 'rare.md'].map((name) => {
  const path = fileURLToPath(new URL(name, import.meta.url));
  const current = readFileSync(path, 'utf8');
  const marked = /(<!-- generated: (\w+) -->)[^]*?(<!-- end -->)/g;
  return {
    path,
    current,
    wanted: current.replace(marked, (_, open, part, close) => `${open}\n\n${PARTS[part]}\n\n${close}`),
  };
});

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const { path, wanted } of pages) writeFileSync(path, wanted);
