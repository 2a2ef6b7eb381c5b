import type { ReportOptions } from '../../pipeline/report.js';
import { FIGURE_NAMES } from '../../output/figure-names.js';
import type { Command } from '../command.js';
import { OUT } from '../flags.js';

export const reportCommand: Command<ReportOptions> = {
  name: 'report',
  summary: 'Make the HTML report again from the tables, or save its figures as SVG',
  groups: {
    Files: {
      from: {
        describe: 'The --out of run, estimate, merge, study, compare or evaluate',
        value: 'PREFIX',
        required: true,
      },
      out: { ...OUT, required: false, shownDefault: 'that of --from' },
      svg: {
        describe: `Also save figures into the folder PREFIX.figures: all, or those named from ${FIGURE_NAMES.join(', ')}`,
        value: '[NAME,...]',
        isValueOptional: true,
        parse: (text) =>
          text === 'true' || text === 'false' ? text === 'true' : text.split(',').map((name) => name.trim()),
      },
    },
    Selection: {
      region: { describe: 'Show only this region; repeatable; needs --out', value: 'NAME', repeatable: true },
      sample: { describe: 'Show only this sample; repeatable; needs --out', value: 'NAME', repeatable: true },
    },
  },
  examples: [
    ['report --from results/s1', 'The page, after --no-report'],
    ['report --from results/s1 --region BRCA1 --svg --out paper/brca1', "One region's figures"],
    ['report --from results/study --svg differences,coordinates', "A study's main figures"],
  ],
  async execute(options, terminal) {
    const { report } = await import('../../pipeline/report.js');
    const outcome = await report(options);
    terminal.messages(outcome);
    terminal.wrote(outcome.prefix, outcome.files);
  },
};
