// In which regions of a cohort the alleles differ, and in how many samples.
import type { AlleleRow } from './allele-tables.js';
import { SIGNIFICANT } from './evidence.js';

/** A region's samples: those whose alleles were compared, and those in which they differ at some variant. */
export interface AlleleTally {
  region: string;
  compared: number;
  differing: number;
  /** The sample with the least q. */
  clearest: string;
}

/** A sample counts once in a region, however many variants it has there. */
export class AlleleSurvey {
  private readonly leastQ = new Map<string, Map<string, number>>();

  add(rows: readonly AlleleRow[]): void {
    for (const { sample, region, q } of rows) {
      if (Number.isNaN(q)) continue;
      const bySample = this.leastQ.get(region) ?? new Map<string, number>();
      this.leastQ.set(region, bySample.set(sample, Math.min(q, bySample.get(sample) ?? q)));
    }
  }

  /** The regions whose alleles were compared in some sample. */
  get tested(): number {
    return this.leastQ.size;
  }

  /** Those in which they differ in some sample, in the order of the rows. */
  get found(): AlleleTally[] {
    return Array.from(this.leastQ).flatMap(([region, bySample]) => {
      const clear = [...bySample].filter(([, q]) => q <= SIGNIFICANT).sort((a, b) => a[1] - b[1]);
      return clear.length > 0
        ? { region, compared: bySample.size, differing: clear.length, clearest: clear[0][0] }
        : [];
    });
  }
}
