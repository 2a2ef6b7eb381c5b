// Joins the compiled modules of the command and of the worker, which Node would otherwise take a tenth of a second to
// find and load in every thread. Rollup keeps top-level constants constant, which hot loops depend on; esbuild does not.
import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';

const inDist = (path) => fileURLToPath(new URL(`../../dist/${path}`, import.meta.url));

for (const [name, entry] of Object.entries({ command: 'cli/main.js', worker: 'pipeline/workers/worker.js' })) {
  const bundle = await rollup({ input: inDist(entry), external: (id) => /^(node:|@?[a-z][^:]*$)/.test(id) });
  // The files lie as deep as package-files.js, which finds other files from its own place.
  await bundle.write({ dir: inDist('bundles'), entryFileNames: `${name}.js`, chunkFileNames: `${name}-[name].js` });
}
