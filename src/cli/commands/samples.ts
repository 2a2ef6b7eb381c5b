import { dirname } from 'node:path';
import { columnNamed, groupsIn } from '../../base/sheet.js';
import { MessageLog, said } from '../../messages/message.js';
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
  examples: [['samples --input samplesheet.csv', 'Find missing files and other faults before a cluster run']],
  async execute({ input, base = ['.', dirname(input)], asWritten }, terminal) {
    const { readSheet } = await import('../../formats/text/sample-sheet.js');
    const { fileNameFor } = await import('../../output/file-name.js');
    const taken = new Set<string>();
    const messages = new MessageLog();
    const sheet = await readSheet(input, messages, { folders: asWritten ? undefined : base })
      // A guessed code page may be why a file is not found.
      .finally(() => terminal.messages(said(messages.worded())));
    const groupOf = groupsIn(sheet, columnNamed(sheet, 'group'));
    const samples = sheet.rows.map(({ line, sample, bams, cells, ...row }) => ({
      line,
      sample,
      bam: bams.length > 1 ? bams : bams[0],
      ...row,
      prefix: fileNameFor(sample, taken),
      group: groupOf.get(sample),
      columns: sheet.titles.length > 0 ? sheet.titles.map((title, at) => [title, cells[at]]) : undefined,
    }));
    process.stdout.write(`${JSON.stringify(samples, undefined, 2)}\n`);
  },
};
