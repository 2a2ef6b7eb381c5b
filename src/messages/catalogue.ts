// Everything that a run which succeeds can say. A code is part of the interface, and never changes its meaning.
import { COHORT_MESSAGES } from './catalogue/cohorts.js';
import { DETECTION_MESSAGES } from './catalogue/detection.js';
import { ESTIMATE_MESSAGES } from './catalogue/estimates.js';
import { INPUT_MESSAGES } from './catalogue/inputs.js';
import { PAGE_MESSAGES } from './catalogue/pages.js';
import { READ_MESSAGES } from './catalogue/reads.js';
import type { Entry } from './entry.js';

const earlier = (level: Entry<never>['level']) =>
  ({
    level,
    say: ({ text }: { text: string }) => text,
    about: 'The results were written by a release whose messages had no codes.',
  }) as const;

/** Among messages of one weight, the earlier entry is said first. */
export const CATALOGUE = {
  ...READ_MESSAGES,
  ...ESTIMATE_MESSAGES,
  ...COHORT_MESSAGES,
  ...DETECTION_MESSAGES,
  ...INPUT_MESSAGES,
  ...PAGE_MESSAGES,
  earlier_warning: earlier('warning'),
  earlier_notice: earlier('notice'),
};

export type Code = keyof typeof CATALOGUE;
export type FieldsOf<C extends Code> = Parameters<(typeof CATALOGUE)[C]['say']>;

/** Undefined for a code of a later release. */
export const entryOf = (code: string): Entry<never> | undefined =>
  Object.hasOwn(CATALOGUE, code) ? CATALOGUE[code as Code] : undefined;

/** Every remedy that an entry can give. */
export const remediesOf = ({ remedy = [] }: Entry<never>): string =>
  remedy.map((part) => (typeof part === 'string' ? part : part[1]).replace(/[{}]/g, '')).join(' ');
