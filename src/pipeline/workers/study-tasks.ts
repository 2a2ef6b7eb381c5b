import type { ReferenceSource } from '../../extract/load-reference.js';
import type { Batch } from '../../output/rows.js';
import type { RunOptions } from '../options.js';
import type { Processed } from '../process-reads.js';
import { Tasks } from './tasks.js';

/** A study also hands out whole samples. Each then runs on a pool of its own, with no further thread. */
export class StudyTasks extends Tasks {
  async runSample(options: RunOptions & ReferenceSource): Promise<Processed<Batch[]>> {
    const { processReads } = await import('../process-reads.js');
    return processReads('run', { ...options, threads: 1 }, async (batches) => {
      const all: Batch[] = [];
      for await (const batch of batches) all.push(batch);
      return all;
    });
  }
}
