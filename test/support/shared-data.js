import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const folder = fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** The path of a reference data file, which is kept outside the repository. */
export const sharedData = (...parts) => join(folder, ...parts);

/** `describe` for tests that read the reference data: skipped, saying so, where it is absent. */
export function describeWithSharedData(name, body) {
  if (existsSync(folder)) return describe(name, body);
  console.warn(`Skipped "${name}": ../shared/data is absent.`);
  return describe.skip(`${name} (../shared/data is absent)`, body);
}
