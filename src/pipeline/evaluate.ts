import { DataError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { STATISTICS, evaluateEstimate } from '../simulate/evaluate.js';
import { readText } from '../formats/text/decode.js';
import { parseTruthTable } from '../formats/text/truth-table.js';
import { messageOf, said, type Said } from '../messages/message.js';
import { checkOptions, type OptionTypes } from '../options/option-types.js';
import { TableReader } from '../output/read-table.js';
import { ResultSet } from '../output/result-set.js';
import { prefixOf } from '../output/run-record.js';
import type { RowOf } from '../output/table.js';
import { CURVES, EVALUATION, PATTERNS, regionKey } from '../output/tables.js';
import { writeEvaluationPage } from '../report/write.js';
import type { OutputOptions } from './options.js';

export interface EvaluateOptions extends OutputOptions {
  /** A table with the columns pattern and frequency, and region where there are several. */
  truth: string;
  /** The prefix of an estimate, or the path of its patterns.tsv. */
  from: string;
}

export interface EvaluateOutcome extends Said {
  errors: RowOf<typeof EVALUATION.columns>[];
  curves: RowOf<typeof CURVES.columns>[];
  files: string[];
}

const TYPES: OptionTypes<EvaluateOptions> = { truth: 'a string', from: 'a string', out: 'a string' };

/** Compares an estimate with the truth, as `epiresolve evaluate`. */
export async function evaluate(given: EvaluateOptions): Promise<EvaluateOutcome> {
  const { options, warnings } = checkOptions('evaluate', given, TYPES, ['truth', 'from', 'out']);
  const path = `${prefixOf(options.from)}.${PATTERNS.suffix}`;
  const groups = parseTruthTable(await readText(options.truth), options.truth);
  const truths = new Map(groups.map(({ region, patterns }) => [region, patterns]));
  const estimates = [...groupBy(await new TableReader(prefixOf(options.from), PATTERNS).all(), regionKey).values()];
  const outcome: Pick<EvaluateOutcome, 'errors' | 'curves'> = { errors: [], curves: [] };
  const unmatched = new Set(truths.keys());
  const withoutTruth = new Set<string>();

  for (const rows of estimates) {
    const { sample, region, pattern } = rows[0];
    // One truth and one estimate belong together, whatever they are called.
    const key =
      truths.size === 1 && estimates.length === 1 ? groups[0].region : truths.has(region) ? region : undefined;
    const truth = truths.get(key);
    if (!truth) {
      withoutTruth.add(region);
      continue;
    }
    unmatched.delete(key);
    if (pattern.length !== truth[0].pattern.length || pattern.includes('.')) {
      throw new DataError(
        `The patterns of ${region} in ${path} do not cover the ${truth[0].pattern.length} sites of ${options.truth}. ` +
          'Give the truth over the sites that are in the pattern, or lower --min-site-coverage.',
      );
    }
    const evaluation = evaluateEstimate(
      truth,
      rows.map((row) => ({ ...row, supported: row.supported === true })),
    );
    for (const statistic of STATISTICS) {
      const { totalVariation, largestError, rootMeanSquare, falsePatterns, missedPatterns, curve } =
        evaluation[statistic];
      const keys = { sample, region, statistic };
      outcome.errors.push({
        ...keys,
        total_variation: totalVariation,
        largest_error: largestError,
        root_mean_square: rootMeanSquare,
        false_patterns: falsePatterns,
        missed_patterns: missedPatterns,
      });
      for (const point of curve) {
        outcome.curves.push({ ...keys, k: point.threshold, tpr: point.truePositiveRate, fpr: point.falsePositiveRate });
      }
    }
  }
  if (outcome.errors.length === 0)
    throw new DataError(`No region of ${path} is in ${options.truth}. Use the same names.`);
  if (withoutTruth.size > 0)
    warnings.push(messageOf('truth_lacking', { file: options.truth, regions: [...withoutTruth] }));
  if (unmatched.size > 0)
    warnings.push(messageOf('estimate_lacking', { file: path, regions: [...unmatched].map(String) }));

  return ResultSet.using(options.out, [options.truth], async (results) => {
    await results.write(EVALUATION.suffix, [EVALUATION.header, EVALUATION.formatAll(outcome.errors)]);
    await results.write(CURVES.suffix, [CURVES.header, CURVES.formatAll(outcome.curves)]);
    await writeEvaluationPage(results, results.stagedPrefix);
    return { ...outcome, ...said(warnings), files: results.paths };
  });
}
