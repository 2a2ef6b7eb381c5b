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
    about: 'Some figures need a cohort, a comparison or alleles.',
  },
  page_limited: {
    level: 'notice',
    say: ({ kind, names }: { kind: string; names: string[] }) => `This page is limited by --${kind} to ${few(names)}.`,
    about: 'The tables have the other samples and regions.',
  },
  regions_unlisted: {
    level: 'notice',
    say: ({ count, by, rows }: Best & { rows: number }) =>
      `Only the ${grouped(count)} regions with the most ${by} are listed, which leaves out ${grouped(rows)} rows of regions.tsv.`,
    remedy: ANY_OTHER,
    about: 'A page stays under 10 MB.',
  },
  figures_omitted: {
    level: 'notice',
    say: ({ count, by, isCohort }: Best & { isCohort: boolean }) =>
      `Only the ${grouped(count)} regions with the most ${by} have figures${isCohort ? ' for each single sample' : ''}.`,
    remedy: ANY_OTHER,
    about: 'A page stays under 10 MB.',
  },
  patterns_summed: {
    level: 'notice',
    say: ({ results, most }: { results: number; most: number }) =>
      `For ${grouped(results)} of the results, only the ${grouped(most)} commonest patterns are drawn and the rest are summed.`,
    about: 'patterns.tsv has them all.',
  },
  evaluations_unlisted: {
    level: 'notice',
    say: ({ count, others }: { count: number; others: number }) =>
      `Only the first ${grouped(count)} regions are listed. The means include the other ${grouped(others)}.`,
    remedy: ANY_OTHER,
    about: 'A page stays under 10 MB.',
  },
} satisfies Entries;
