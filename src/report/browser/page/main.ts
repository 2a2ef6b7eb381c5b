// The entry of the page's script.
import { CONTENT_ID, type Content } from '../../content.js';
import { openEvaluation } from '../content/evaluation.js';
import { openResults } from '../content/results.js';
import { cohortSections } from './cohort-page.js';
import { block, element, failure } from './elements.js';
import { evaluationSections } from './evaluation-page.js';
import { fractionSection } from './fractions.js';
import { overviewSection } from './overview.js';
import { referenceSection } from './reference.js';
import { sampleSections } from './sample-page.js';

const header = (title: string): HTMLElement =>
  element('header', {}, block('program', 'epiresolve · CpG methylation patterns'), element('h1', {}, title));

async function build(): Promise<HTMLElement[]> {
  const content = JSON.parse(document.getElementById(CONTENT_ID)?.textContent ?? '') as Content;
  if (content.kind === 'evaluation') {
    return [header('Evaluation against a known truth'), ...evaluationSections(await openEvaluation(content))];
  }
  const results = await openResults(content);
  const { index } = results;
  const sections = index.isCohort ? cohortSections(results) : [overviewSection(index), ...sampleSections(results)];
  return [
    header(index.title),
    ...(index.detection ? [fractionSection(results)] : []),
    ...sections,
    referenceSection(index),
  ];
}

void build()
  .catch((error: unknown) => [failure(error)])
  .then((children) => document.body.append(element('main', {}, ...children)));
