import { packageFile } from '../system/package-files.js';

/** A file that the build makes of browser/. */
export const bundleUrl = (name: 'page.js' | 'style.css' | 'svg-files.js'): URL =>
  packageFile(`dist/report/bundles/${name}`);
