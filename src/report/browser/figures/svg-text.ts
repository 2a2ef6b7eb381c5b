import type { Figure } from './figure.js';
import { renderFigure } from './render.js';

/** 180 mm, the width of two columns in most journals. */
const SAVED_WIDTH = 680;

/** XML has no way to spell most control characters. */
const escapeXml = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');

function serialise(node: Element, namespace = ''): string {
  const names = node.getAttributeNames().filter((name) => name !== 'xmlns');
  const attributes = names.sort().map((name) => ` ${name}="${escapeXml(node.getAttribute(name) ?? '')}"`);
  const content = Array.from(node.childNodes, (child) =>
    child.nodeType === child.TEXT_NODE ? escapeXml(child.textContent ?? '') : serialise(child as Element),
  );
  return `<${node.localName}${namespace}${attributes.join('')}>${content.join('')}</${node.localName}>`;
}

/** A figure as the text of an SVG file, the same from the page and from the command line. */
export function svgText(figure: Figure, document: Document): string {
  return `${serialise(renderFigure(figure, { document, width: SAVED_WIDTH }), ' xmlns="http://www.w3.org/2000/svg"')}\n`;
}
