/** A file of this package. The path holds from src/, whose modules the tests load, from dist/ and from its bundles. */
export const packageFile = (path: string): URL => new URL(`../../${path}`, import.meta.url);
