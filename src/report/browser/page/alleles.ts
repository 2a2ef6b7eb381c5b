// The other answer of a cohort: in which regions the two alleles differ.
import { counted } from '../../../base/text.js';
import type { AlleleTally } from '../../../output/allele-survey.js';
import { SIGNIFICANT } from '../../../output/evidence.js';
import type { Results } from '../content/results.js';
import { formatCount } from '../format.js';
import { block, button, element, folded } from './elements.js';

const MOST_UNFOLDED = 8;

/** `onChoice` receives a region that the reader wants to see. */
export function alleleTile(
  { index: { alleles }, cohort }: Results,
  onChoice: (tally: AlleleTally) => void,
): HTMLElement | undefined {
  if (!alleles) return undefined;
  const { tested, found, regions } = alleles;
  const listed = new Set(cohort.map(({ name }) => name));
  const links = regions.map((tally) => {
    const text = `${tally.region} in ${formatCount(tally.differing)} of ${counted(tally.compared, 'sample')}`;
    return Object.assign(
      button(text, () => onChoice(tally)),
      { disabled: !listed.has(tally.region) },
    );
  });
  const more = links.splice(MOST_UNFOLDED);
  const detail =
    tested === 0
      ? 'The status in alleles.tsv says why'
      : `have alleles that differ in methylation at q ≤ ${SIGNIFICANT}, in some of the samples that could be compared`;
  return element(
    'div',
    { id: 'alleles', className: 'tile' },
    block('label', 'Allele against allele, within each sample'),
    block('value', tested === 0 ? 'Not compared' : `${formatCount(found)} of ${counted(tested, 'region')}`),
    block('detail', detail),
    links.length > 0 && block('links', ...links),
    more.length > 0 && folded(counted(more.length, 'more region'), block('links', ...more)),
    found > regions.length && block('detail', `alleles.tsv has the other ${formatCount(found - regions.length)}.`),
  );
}
