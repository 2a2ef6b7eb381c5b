// What a report leaves out.
import { grouped } from '../../base/text.js';
import { few, type Entries } from '../entry.js';

const ANY_OTHER = ['For any other, run epiresolve report with --region.'];
type Best = { count: number; by: 'evidence' | 'fragments' };

export const PAGE_MESSAGES = {
  no_figure: {
    level: 'warning',
    say: ({ prefix, figures }: { prefix: string; figures: readonly string[] }) =>
      `${prefix} has no figure ${figures.join(' or ')}, so none was saved.`,
    about: 'The results have none of the figures that were asked for. Some need a cohort, a comparison or alleles.',
  },
  page_limited: {
    level: 'notice',
    say: ({ kind, names }: { kind: string; names: string[] }) => `This page is limited by --${kind} to ${few(names)}.`,
    about: 'The page shows only the samples or regions that were asked for. The tables have the others.',
  },
  regions_unlisted: {
    level: 'notice',
    say: ({ count, by, rows }: Best & { rows: number }) =>
      `Only the ${grouped(count)} regions with the most ${by} are listed, which leaves out ${grouped(rows)} rows of regions.tsv.`,
    remedy: ANY_OTHER,
    about: 'To stay under 10 MB, the page lists only some regions.',
  },
  figures_omitted: {
    level: 'notice',
    say: ({ count, by, isCohort }: Best & { isCohort: boolean }) =>
      `Only the ${grouped(count)} regions with the most ${by} have figures${isCohort ? ' for each single sample' : ''}.`,
    remedy: ANY_OTHER,
    about: 'To stay under 10 MB, the page draws only some regions.',
  },
  patterns_summed: {
    level: 'notice',
    say: ({ results, most }: { results: number; most: number }) =>
      `For ${grouped(results)} of the results, only the ${grouped(most)} commonest patterns are drawn and the rest are summed.`,
    about: "The page sums a region's rarest patterns. patterns.tsv has them all.",
  },
  evaluations_unlisted: {
    level: 'notice',
    say: ({ count, others }: { count: number; others: number }) =>
      `Only the first ${grouped(count)} regions are listed. The means include the other ${grouped(others)}.`,
    remedy: ANY_OTHER,
    about: 'To stay under 10 MB, the page of an evaluation lists only some regions.',
  },
} satisfies Entries;
