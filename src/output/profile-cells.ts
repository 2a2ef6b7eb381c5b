// The cells that a region's profile fills. Without one they are NA.
import { CLASSES, type MoleculeClass } from '../estimate/classes.js';
import type { Estimate, Heterogeneity, LevelEstimate, Shares } from '../estimate/types.js';
import type { LevelRow } from './tables.js';

const MEASURES = ['entropy', 'epipolymorphism', 'pdr', 'mhl'] as const;

type Ends<Name extends string> = Record<`${Name}_${'low' | 'high'}`, number>;
type ShareCells<Lead extends string, Name extends string = `${Lead}${MoleculeClass}_share`> = Record<Name, number> &
  Ends<Name>;

export function shareCells<Lead extends string>(lead: Lead, shares?: Shares): ShareCells<Lead> {
  const cells = CLASSES.flatMap((kind) => {
    const [name, { value = NaN, low = NaN, high = NaN } = {}] = [`${lead}${kind}_share`, shares?.[kind]];
    return [
      [name, value],
      [`${name}_low`, low],
      [`${name}_high`, high],
    ];
  });
  return Object.fromEntries(cells) as ShareCells<Lead>;
}

/** They hold the `earlier` values too. */
export function heterogeneityEnds(
  profile?: Pick<Estimate, 'heterogeneityLow' | 'heterogeneityHigh'>,
  earlier?: Heterogeneity,
) {
  const cells = MEASURES.flatMap((name) => [
    [`${name}_low`, Math.min(profile?.heterogeneityLow[name] ?? NaN, earlier?.[name] ?? 1)],
    [`${name}_high`, Math.max(profile?.heterogeneityHigh[name] ?? NaN, earlier?.[name] ?? 0)],
  ]);
  return Object.fromEntries(cells) as Ends<(typeof MEASURES)[number]>;
}

export const flankedCells = (profile?: Pick<Estimate, 'flankedLoss' | 'flankedCalls'>) => ({
  flanked_loss: profile?.flankedLoss ?? NaN,
  flanked_calls: profile?.flankedCalls ?? NaN,
});

export const levelRows = (sample: string, region: string, levels: readonly LevelEstimate[] = []): LevelRow[] =>
  levels.map(({ methylatedSites, count, observed, estimated, atLeast }) => ({
    sample,
    region,
    methylated_sites: methylatedSites,
    count,
    observed,
    estimated,
    at_least: atLeast.value,
    at_least_low: atLeast.low,
    at_least_high: atLeast.high,
  }));
