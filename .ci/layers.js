// An ESLint rule that keeps imports pointing one way. Imports of types and dynamic imports count too.
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** A folder imports only from those before it. */
const LAYERS =
  'base system messages options kernel formats extract estimate simulate compare detect output report pipeline cli index.ts'.split(
    ' ',
  );
/** These do no I/O and know nothing of reads, so they may import only what is listed. */
const SHARED = ['base', 'messages', 'options'];
const PURE = {
  base: [],
  messages: SHARED,
  estimate: SHARED,
  compare: [...SHARED, 'estimate'],
  detect: [...SHARED, 'estimate', 'compare'],
};
/** The estimator's three parts know nothing of each other, and no other folder reaches inside them. */
const INNER = /^estimate.\w+[\\/]/;
const PART = /^estimate.(paper|profile|list)[\\/]/;

const layerOf = (path) => relative(SOURCE, path).split(sep)[0];
const targetOf = (path, specifier) => resolve(dirname(path), specifier.replace(/(\.[jt]s)?$/, '.ts'));

function importsOf(path, text) {
  const imports = [];
  const visit = (node) => {
    const isDynamic = typescript.isCallExpression(node) && node.expression.kind === typescript.SyntaxKind.ImportKeyword;
    const { text: specifier, end } =
      (isDynamic ? node.arguments[0] : (node.moduleSpecifier ?? node.argument?.literal)) ?? {};
    if (specifier)
      imports.push({
        specifier,
        target: specifier.startsWith('.') ? targetOf(path, specifier) : undefined,
        offset: end - 1,
      });
    typescript.forEachChild(node, visit);
  };
  visit(typescript.createSourceFile(path, text, typescript.ScriptTarget.Latest));
  return imports;
}

const targets = new Map();
function targetsOf(path) {
  if (!targets.has(path)) {
    const imports = existsSync(path) ? importsOf(path, readFileSync(path, 'utf8')) : [];
    targets.set(
      path,
      imports.flatMap(({ target }) => target ?? []),
    );
  }
  return targets.get(path);
}

/** The shortest chain of imports that leads from `start` to `end`, if there is one. */
function chain(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [path, passed] of chains) {
    if (path === end) return passed;
    for (const next of targetsOf(path)) if (!chains.has(next)) chains.set(next, [...passed, next]);
  }
  return undefined;
}

function faultOf(path, { specifier, target }) {
  const own = layerOf(path);
  if (!target) return own in PURE && isBuiltin(specifier) && `${own} is pure, and may not use ${specifier}.`;
  const other = layerOf(target);
  if (other !== own && (LAYERS.indexOf(other) > LAYERS.indexOf(own) || PURE[own]?.includes(other) === false))
    return `${own} may not import from ${other}.`;
  if (INNER.test(relative(SOURCE, target)) && own !== other)
    return 'Only the files at the top of estimate may be used from outside.';
  const [from, to] = [path, target].map((each) => PART.exec(relative(SOURCE, each))?.[1]);
  if (from && to && from !== to) return `The estimator's ${from} may not import from its ${to}.`;
  const cycle = chain(target, path);
  return cycle && `Import cycle: ${[path, ...cycle].map((each) => relative(SOURCE, each)).join(' → ')}.`;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, report }) => ({
    Program(node) {
      if (!LAYERS.includes(layerOf(filename))) report({ node, message: 'This file is in no folder of .ci/layers.js.' });
      for (const entry of importsOf(filename, sourceCode.text)) {
        const message = faultOf(filename, entry);
        if (message) report({ loc: sourceCode.getLocFromIndex(entry.offset), message });
      }
    },
  }),
};
