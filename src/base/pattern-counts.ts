/** How often a pattern was seen. */
export interface PatternCount {
  /** One character a site: `1` methylated, `0` unmethylated, `-` uncalled. A leading `m` is allowed on input. */
  pattern: string;
  count: number;
}

export const byPattern = (a: { pattern: string }, b: { pattern: string }): number => (a.pattern < b.pattern ? -1 : 1);

/** The order of every list of counts: by falling count, then by pattern. */
export const sortedPatterns = (counts: ReadonlyMap<string, number>): PatternCount[] =>
  Array.from(counts, ([pattern, count]) => ({ pattern, count })).sort((a, b) => b.count - a.count || byPattern(a, b));

export const countFragments = (patterns: readonly { count: number }[]): number =>
  patterns.reduce((sum, { count }) => sum + count, 0);

export const isComplete = ({ pattern }: { pattern: string }): boolean => !pattern.includes('-');

/** 0 or 1; negative where the site is uncalled, since in ASCII "-" comes before "0", or lies outside the pattern. */
export const stateAt = (pattern: string, site: number): number =>
  site >= 0 && site < pattern.length ? pattern.charCodeAt(site) - 48 : -1;
