// Molecules are classed by the share of their sites that are methylated.

export const CLASSES = ['unmethylated', 'mixed', 'methylated'] as const;
export type MoleculeClass = (typeof CLASSES)[number];

export const CLASS_LIMITS = [0.25, 0.75];

/** The levels [from, to) of mixed molecules. Limits such as 0.3 of 10 sites must not fall to rounding. */
export const mixedLevels = ([low, high]: readonly number[], sites: number): [from: number, to: number] => [
  Math.floor(low * sites + 1e-9) + 1,
  Math.ceil(high * sites - 1e-9),
];
