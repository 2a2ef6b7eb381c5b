import { AlleleSurvey } from '../output/allele-survey.js';
import { ALLELES, ALLELE_PATTERNS } from '../output/allele-tables.js';
import { TableReader } from '../output/read-table.js';
import { regionKey } from '../output/tables.js';
import type { AlleleOverview, AlleleView, Detail } from './content.js';
import type { Selector } from './page-filter.js';

/** For one region: variants, by rising p, and patterns of each allele. */
const MOST_VARIANTS = 3;
const MOST_PATTERNS = 8;
const MOST_NAMED_REGIONS = 100;

export async function surveyAlleles(prefix: string, selector: Selector): Promise<AlleleOverview> {
  const survey = new AlleleSurvey();
  for await (const rows of new TableReader(prefix, ALLELES).batches())
    survey.add(rows.filter((row) => selector.accepts(row)));
  const found = survey.found.sort((a, b) => b.differing - a.differing || a.compared - b.compared);
  return { tested: survey.tested, found: found.length, regions: found.slice(0, MOST_NAMED_REGIONS) };
}

/** Gives each of `details`, which are by `regionKey`, its variants whose alleles were compared. */
export async function addAlleles(prefix: string, details: ReadonlyMap<string, Detail>): Promise<void> {
  for await (const rows of new TableReader(prefix, ALLELES).batches()) {
    for (const row of rows) {
      const detail = details.get(regionKey(row));
      if (!detail || Number.isNaN(row.p)) continue;
      const views: AlleleView[] = [...(detail.alleles ?? []), { row, patterns: [[], []] }];
      detail.alleles = views.sort((a, b) => a.row.p - b.row.p).slice(0, MOST_VARIANTS);
    }
  }
  for await (const rows of new TableReader(prefix, ALLELE_PATTERNS).batches()) {
    for (const { pattern, position, alt, allele, supported, denoised, estimated, ...key } of rows) {
      const view = details
        .get(regionKey(key))
        ?.alleles?.find(({ row }) => row.position === position && row.alt === alt);
      if (!view) continue;
      const resolution = allele === alt ? view.row.alt_resolution : view.row.ref_resolution;
      const frequency =
        resolution === 'patterns' ? Number(supported) * denoised : resolution === 'diffuse' ? estimated : 0;
      const patterns = view.patterns[Number(allele === alt)];
      if (frequency > 0) patterns.push({ pattern, frequency });
      patterns.sort((a, b) => b.frequency - a.frequency).splice(MOST_PATTERNS);
    }
  }
}
