import { dirname } from 'node:path';
import type { Command } from '../command.js';
import { requiredFile } from '../flags.js';

export const samplesCommand: Command<{ input: string; base?: string[]; asWritten?: boolean }> = {
  name: 'samples',
  summary: 'Check a sample sheet, and print it as JSON',
  groups: {
    Files: {
      input: requiredFile('Table with the columns sample and bam, and optionally index and regions'),
      base: {
        describe: 'Folder in which relative paths are looked for; repeatable',
        value: 'FOLDER',
        repeatable: true,
        shownDefault: "the current folder, then the sheet's",
      },
      'as-written': { describe: 'Print paths as the sheet has them, and look for no file; for use in a container' },
    },
  },
  examples: [['samples --input samplesheet.csv', 'Find missing files and repeated samples before a cluster run']],
  async execute({ input, base = ['.', dirname(input)], asWritten }, terminal) {
    const { readText } = await import('../../formats/text/decode.js');
    const { parseSampleSheet } = await import('../../formats/text/sample-sheet.js');
    const { fileNameFor } = await import('../../output/file-name.js');
    const { MessageLog } = await import('../../pipeline/messages.js');
    const taken = new Set<string>();
    const messages = new MessageLog();
    const { columnNamed, groupsIn, parseAnnotations } = await import('../../formats/text/annotations.js');
    const [rows, sheet] = await readText(input, messages)
      .then(
        (text) =>
          [
            parseSampleSheet(text, input, messages, asWritten ? undefined : base),
            parseAnnotations(text, input),
          ] as const,
      )
      // A guessed code page may be why a file is not found.
      .finally(() => terminal.messages(messages));
    const groupOf = groupsIn(sheet, columnNamed(sheet, 'group'));
    const cellsOf = new Map(sheet.rows.map(({ sample, cells }) => [sample, cells]));
    const samples = rows.map((row) => ({
      ...row,
      prefix: fileNameFor(row.sample, taken),
      group: groupOf.get(row.sample),
      columns:
        sheet.titles.length > 0 ? sheet.titles.map((title, at) => [title, cellsOf.get(row.sample)?.[at]]) : undefined,
    }));
    process.stdout.write(`${JSON.stringify(samples, undefined, 2)}\n`);
  },
};
