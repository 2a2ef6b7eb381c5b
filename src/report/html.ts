import { readFileSync } from 'node:fs';
import { bundleUrl } from './bundles.js';
import { CONTENT_ID } from './content.js';
import type { Content } from './content.js';

/** The browser itself then refuses any request to the network. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A whole page, in pieces. `warnings` are shown even by a viewer that runs no scripts. */
export function* pagePieces(title: string, content: Content, warnings: readonly string[]): Generator<string | Buffer> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · epiresolve</title>
<link rel="icon" href="data:,">
<style>${readFileSync(bundleUrl('style.css'), 'utf8')}</style>
</head>
<body>
<noscript>
<h1>${escapeHtml(title)}</h1>
<p>This report is drawn by a script. Save the file, and open it in a web browser that runs scripts.</p>
${warnings.map((warning) => `<p>Warning: ${escapeHtml(warning)}</p>\n`).join('')}</noscript>
<script type="application/json" id="${CONTENT_ID}">`;
  // Packed text holds only the characters of base64, so no name can end the element or need escaping.
  const { kind, ...texts } = content;
  yield `{"kind":"${kind}"`;
  for (const [name, blocks] of Object.entries<string[]>(texts)) {
    yield `,\n"${name}":[`;
    for (const [at, block] of blocks.entries()) yield Buffer.from(`${at > 0 ? ',\n' : ''}"${block}"`, 'latin1');
    yield ']';
  }
  yield '}</script>\n<script>';
  yield readFileSync(bundleUrl('page.js'));
  yield '</script>\n</body>\n</html>\n';
}
