import { fileNameFor } from '../output/file-name.js';
import { FIGURES_SUFFIX, REPORT_SUFFIX } from '../output/result-set.js';
import type { ResultSet } from '../output/result-set.js';
import { bundleUrl } from './bundles.js';
import type { Content, DrawSvgFiles } from './content.js';
import { gatherResults } from './gather-results.js';
import type { GatheredResults, ResultsSource } from './gather-results.js';
import type { GatheredEvaluation } from './gather-evaluation.js';
import { pagePieces } from './html.js';
import type { PageFilter } from './page-filter.js';

export const EVALUATION_PAGE_SUFFIX = 'evaluation.html';

export async function writeReport(results: ResultSet, source: ResultsSource): Promise<GatheredResults> {
  const { content, index } = await gatherResults(source);
  await results.write(REPORT_SUFFIX, pagePieces(index.title, content, source.record.warnings));
  return { content, index };
}

/** Writes the page of the evaluation whose tables lie at `prefix`. */
export async function writeEvaluationPage(
  results: ResultSet,
  prefix: string,
  filter: PageFilter = {},
): Promise<GatheredEvaluation> {
  const { gatherEvaluation } = await import('./gather-evaluation.js');
  const gathered = await gatherEvaluation(prefix, filter);
  await results.write(EVALUATION_PAGE_SUFFIX, pagePieces('Evaluation', gathered.content, []));
  return gathered;
}

/** Writes the `chosen` figures of the pages into the folder PREFIX.figures. Only this loads the plotting library into Node. */
export async function writeFigures(
  results: ResultSet,
  contents: readonly Content[],
  chosen: readonly string[],
): Promise<void> {
  const { drawSvgFiles } = (await import(bundleUrl('svg-files.js').href)) as { drawSvgFiles: DrawSvgFiles };
  const taken = new Set<string>();
  const stems = new Map<string, string>([['', '']]);
  for (const content of contents) {
    for await (const { subject, name, svg } of drawSvgFiles(content, chosen)) {
      const key = subject.join('\n');
      const stem = stems.get(key) ?? `${stemFor(subject, taken)}.`;
      stems.set(key, stem);
      await results.write(`${FIGURES_SUFFIX}/${stem}${name}.svg`, [svg]);
    }
  }
}

/** `a.b` and `c` join to the same text as `a` and `b.c`, so a name that needs a hash gets that of its separate parts. */
function stemFor(subject: readonly string[], taken: Set<string>): string {
  const joined = subject.join('.');
  return fileNameFor(joined, taken) === joined ? joined : fileNameFor(subject.join('\n'), taken);
}
