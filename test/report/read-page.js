import { readFileSync, readdirSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { DOMParser } from 'linkedom';

/** What a page holds, read without any of the page's own code: `index`, and each packed text as bytes. */
export function contentOf(path) {
  const { kind, ...packed } = JSON.parse(/id="content">(.*?)<\/script>/s.exec(readFileSync(path, 'utf8'))[1]);
  const texts = Object.fromEntries(
    Object.entries(packed).map(([name, blocks]) => [
      name,
      Buffer.concat(blocks.map((block) => inflateSync(Buffer.from(block, 'base64')))),
    ]),
  );
  return { ...texts, kind, index: JSON.parse(texts.index) };
}

export const rowsOf = (path) => readFileSync(path, 'utf8').replace(/^.*\n/, '');
export const figureFiles = (prefix) => readdirSync(`${prefix}.figures`).sort();

/** A saved figure. `words` is all its visible text; `marks` gives the elements of a kind, by their tooltips. */
export function readFigure(prefix, name) {
  const svg = new DOMParser().parseFromString(readFileSync(`${prefix}.figures/${name}.svg`, 'utf8'), 'image/svg+xml');
  const words = Array.from(svg.querySelectorAll('text'), (node) => node.textContent).join(' ');
  const marks = (tag) =>
    Array.from(svg.querySelectorAll(tag), (node) => ({
      ...Object.fromEntries(
        ['x', 'y', 'width', 'height', 'cx', 'cy'].map((key) => [key, Number(node.getAttribute(key))]),
      ),
      title: node.querySelector('title')?.textContent,
      fill: node.getAttribute('fill') ?? node.parentNode.getAttribute('fill'),
    }));
  return { svg, words, marks };
}
