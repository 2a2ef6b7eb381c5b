/** The same for every spelling of a contig: `chr1` and `1`, `chrM` and `MT`. */
export function canonicalName(name: string): string {
  const bare = name.toLowerCase().replace(/^chr/, '');
  return bare === 'mt' ? 'm' : bare;
}

/** Finds a contig by its exact name or, failing that, by the only other spelling present. */
export function contigFinder(names: Iterable<string>): (name: string) => string | undefined {
  const exact = new Set(names);
  const spellings = new Map<string, string | undefined>();
  for (const name of exact) {
    const canonical = canonicalName(name);
    spellings.set(canonical, spellings.has(canonical) ? undefined : name);
  }
  return (name) => (exact.has(name) ? name : spellings.get(canonicalName(name)));
}
