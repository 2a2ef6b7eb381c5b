import type { ReportOptions } from '../../pipeline/report.js';
import type { Command } from '../command.js';
import { OUT } from '../flags.js';

export const reportCommand: Command<ReportOptions> = {
  name: 'report',
  summary: 'Make the HTML report again from the tables, or save its figures as SVG',
  groups: {
    Files: {
      from: { describe: 'The --out of run, estimate, merge or evaluate', value: 'PREFIX', required: true },
      out: { ...OUT, required: false, shownDefault: 'that of --from' },
      svg: { describe: 'Also save every figure into the folder PREFIX.figures' },
    },
    Selection: {
      region: { describe: 'Show only this region; repeatable; needs --out', value: 'NAME', repeatable: true },
      sample: { describe: 'Show only this sample; repeatable; needs --out', value: 'NAME', repeatable: true },
    },
  },
  examples: [
    ['report --from results/s1', 'The page, after --no-report'],
    ['report --from results/s1 --region BRCA1 --svg --out paper/brca1', "One region's figures"],
  ],
  async execute(options, terminal) {
    const { report } = await import('../../pipeline/report.js');
    const outcome = await report(options);
    terminal.messages(outcome);
    terminal.wrote(outcome.prefix, outcome.files);
  },
};
