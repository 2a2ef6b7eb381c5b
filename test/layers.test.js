import { join } from 'node:path';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { layers } from '../.ci/layers.js';
import { ROOT } from './support/workspace.js';

const config = [{ files: ['**/*.ts'], plugins: { project: { rules: { layers } } }, rules: { 'project/layers': 2 } }];
const faultsOf = (path, code) =>
  new Linter({ cwd: ROOT }).verify(code, config, join(ROOT, 'src', path)).map(({ message }) => message);

test.each([
  ['output/a.ts', "import '../compare/design.js';", []],
  ['compare/a.ts', "export * as tables from '../output/tables.js';", [/compare may not import from output/]],
  ['estimate/a.ts', "import 'fs';", [/estimate is pure/]],
  ['output/table.ts', "await import('./tables.js');", [/cycle: output\/table.ts → output\/tables.ts/]],
  // options.ts takes only types from it.
  ['estimate/types.ts', "import './options.js';", [/cycle/]],
  ['loose.ts', '', [/in no folder/]],
])('the linter judges %s with `%s`', (path, code, faults) => {
  expect(faultsOf(path, code)).toEqual(faults.map((fault) => expect.stringMatching(fault)));
});
