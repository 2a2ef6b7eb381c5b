/** A file that the build makes of browser/. The path holds from src/ too, whose modules the tests load directly. */
export const bundleUrl = (name: 'page.js' | 'style.css' | 'svg-files.js'): URL =>
  new URL(`../../../dist/output/report/bundles/${name}`, import.meta.url);
