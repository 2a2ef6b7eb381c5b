// Bundles the report's browser code with its libraries, so that the installed package depends on none of them.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
const target = join(root, 'dist/report/bundles');

/** The licence of each package with code in the bundle, as a comment. Packages with the same terms share one copy. */
function licenceComment(inputs) {
  const folders = Object.entries(inputs).flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput > 0 ? (/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []) : [],
  );
  const byText = new Map();
  for (const folder of [...new Set(folders)].sort()) {
    const read = (name) => readFileSync(join(root, folder, name), 'utf8');
    const { name, license } = JSON.parse(read('package.json'));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? read(file).trim() : `Licence: ${license}`;
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  const notices = Array.from(byText, ([text, names]) => `${names.join(', ')}\n\n${text}`).join('\n\n---\n\n');
  return notices && `/*! This script includes the following software.\n\n${notices.replaceAll('*/', '* /')}\n*/\n`;
}

function bundle(entry, name, options) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: root,
    entryPoints: [`src/report/browser/${entry}`],
    outfile: name,
    bundle: true,
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
    target: 'es2022',
    ...options,
  });
  writeFileSync(join(target, name), licenceComment(metafile.outputs[name].inputs) + outputFiles[0].text);
}

mkdirSync(target, { recursive: true });
bundle('page/style.css', 'style.css');
// On a coarse screen Plot shifts every mark by half a pixel, and a saved figure would then depend on the screen.
bundle('page/main.ts', 'page.js', { format: 'iife', define: { 'window.devicePixelRatio': '2' } });
bundle('svg-files.ts', 'svg-files.js', { format: 'esm' });
