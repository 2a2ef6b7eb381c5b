import type { EvaluateOptions } from '../../pipeline/evaluate.js';
import type { Command } from '../command.js';
import { OUT, requiredFile } from '../flags.js';
import { aligned } from '../summary.js';

export const evaluateCommand: Command<EvaluateOptions> = {
  name: 'evaluate',
  summary: 'Compare an estimate with a known truth',
  groups: {
    Files: {
      truth: requiredFile('Table of pattern and frequency, and region where there are several'),
      from: {
        describe: 'The --out of run or estimate, or its patterns.tsv',
        value: 'PREFIX',
        required: true,
        alias: 'estimate',
      },
      out: OUT,
    },
  },
  examples: [['evaluate --truth sim.truth.tsv --from results/sim --out results/sim', 'Errors, and TPR and FPR over K']],
  async execute(options, terminal) {
    const { evaluate } = await import('../../pipeline/evaluate.js');
    const outcome = await evaluate(options);
    const means = [...new Set(outcome.errors.map(({ statistic }) => statistic))].map((statistic) => {
      const rows = outcome.errors.filter((row) => row.statistic === statistic && !Number.isNaN(row.total_variation));
      const columns = ['total_variation', 'false_patterns', 'missed_patterns'] as const;
      const mean = (column: (typeof columns)[number]): number =>
        rows.reduce((sum, row) => sum + row[column], 0) / rows.length;
      return [
        statistic,
        ...columns.map((column) => (rows.length === 0 ? '-' : String(Number(mean(column).toPrecision(3))))),
      ];
    });
    const header = ['mean over regions', 'total variation', 'false patterns', 'missed patterns'];
    for (const line of aligned([header, ...means], 1)) terminal.say(line);
    terminal.messages(outcome);
    terminal.wrote(options.out, outcome.files);
  },
};
