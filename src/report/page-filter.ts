import { UsageError } from '../base/errors.js';
import { listed, quoted } from '../base/text.js';
import { messageOf, type Message } from '../messages/message.js';

/** The samples and regions that a page is limited to. A list that is absent or empty limits nothing. */
export interface PageFilter {
  sample?: readonly string[];
  region?: readonly string[];
}

const KINDS = ['sample', 'region'] as const;

export const isLimited = (filter: PageFilter): boolean => KINDS.some((kind) => filter[kind]?.length);

/** Applies a filter, and notices a name that matches nothing. */
export class Selector {
  private readonly filters;

  constructor(filter: PageFilter) {
    this.filters = KINDS.filter((kind) => filter[kind]?.length).map((kind) => ({
      kind,
      wanted: new Set(filter[kind]),
      unseen: new Set(filter[kind]),
    }));
  }

  accepts(names: { sample: string; region: string }): boolean {
    for (const { kind, unseen } of this.filters) unseen.delete(names[kind]);
    return this.filters.every(({ kind, wanted }) => wanted.has(names[kind]));
  }

  has(kind: 'sample' | 'region', name: string): boolean {
    return this.filters.every((filter) => filter.kind !== kind || filter.wanted.has(name));
  }

  /** To be called once every row has been offered. */
  checkAllFound(path: string): void {
    for (const { kind, unseen } of this.filters) {
      if (unseen.size > 0) throw new UsageError(`${path} has no ${kind} ${listed([...unseen].map(quoted))}.`);
    }
  }

  get omissions(): Message[] {
    return this.filters.map(({ kind, wanted }) => messageOf('page_limited', { kind, names: [...wanted] }));
  }
}
