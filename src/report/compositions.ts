// Each region's patterns across a cohort, and where its samples lie among one another.
import { mean, sum } from '../base/summaries.js';
import { OTHER } from '../compare/cohort/types.js';
import { principalCoordinates } from '../compare/statistics/ordination.js';
import { SHARE_UNITS, type Composition, type Ordination } from './content.js';

/** A row of frequencies.tsv. */
export interface FrequencyRow {
  region: string;
  pattern: string;
  samples: readonly string[];
  values: number[];
}

export type FrequencySource = (visit: (row: FrequencyRow) => void) => Promise<void>;

/** So many of a region's commonest patterns are drawn, and as many more of those that differ between groups. */
const DRAWN_PATTERNS = 8;
/** The frequencies behind the principal coordinates. Beyond it, every second region is left out, and so on. */
const MOST_ORDINATED = 1e6;

type Row = Pick<FrequencyRow, 'pattern' | 'values'>;

const meanOf = ({ values }: Row): number => mean(values.filter((value) => !Number.isNaN(value))) || 0;
const inUnits = (share: number): number => Number((share * SHARE_UNITS).toFixed(share < 0.01 ? 1 : 0));

function compositionOf(rows: readonly Row[], differing: readonly string[]): Composition {
  const ranked = rows.filter((row) => row.pattern !== OTHER && meanOf(row) > 0).sort((a, b) => meanOf(b) - meanOf(a));
  const rare = ranked.slice(DRAWN_PATTERNS);
  const added = differing.flatMap((pattern) => rare.filter((row) => row.pattern === pattern)).slice(0, DRAWN_PATTERNS);
  const drawn = [...ranked.slice(0, DRAWN_PATTERNS), ...added];
  const rest = rows.filter((row) => !drawn.includes(row));
  const shares = rows[0].values.map((first, sample) =>
    Number.isNaN(first)
      ? null
      : [...drawn.map(({ values }) => values[sample]), sum(rest.map(({ values }) => values[sample]))].map(inUnits),
  );
  return { patterns: drawn.map(({ pattern }) => pattern), shares };
}

/** On Hellinger distances. A sample with under half of the regions that others have would only sit in the middle. */
function ordinate(regions: readonly Row[][], samples: number): Ordination {
  const measured = Array.from(
    { length: samples },
    (_, at) => regions.filter(([{ values }]) => !Number.isNaN(values[at])).length,
  );
  const most = Math.max(1, ...measured);
  const kept = [...measured.keys()].filter((at) => measured[at] >= most / 2);
  const axes = principalCoordinates(regions.flat().map(({ values }) => kept.map((at) => Math.sqrt(values[at]))));
  const rounded = (value: number): number => Number(value.toFixed(4));
  return {
    regions: regions.length,
    shares: axes.map(({ share }) => rounded(share)),
    points: kept.map((sample, at) => ({
      sample,
      x: rounded(axes[0].coordinates[at]),
      y: rounded(axes[1].coordinates[at]),
    })),
  };
}

/** Of `samples`, in that order. `differing` has a region's patterns that differ between groups, the clearest first. */
export async function gatherCompositions(
  source: FrequencySource,
  samples: readonly string[],
  regions: { isSelected: (region: string) => boolean; listed: ReadonlySet<string> },
  differing: ReadonlyMap<string, string[]>,
): Promise<{ compositions: [region: string, composition: Composition][]; ordination: Ordination }> {
  const compositions: [string, Composition][] = [];
  let ordinated: Row[][] = [];
  let [rows, name, seen, step, cells] = [[] as Row[], '', 0, 1, 0];
  const closeRegion = (): void => {
    if (rows.some((row) => meanOf(row) > 0)) {
      if (regions.listed.has(name)) compositions.push([name, compositionOf(rows, differing.get(name) ?? [])]);
      if (seen++ % step === 0) {
        ordinated.push(rows);
        cells += rows.length * samples.length;
      }
    }
    if (cells > MOST_ORDINATED) {
      ordinated = ordinated.filter((_, at) => at % 2 === 0);
      [step, cells] = [2 * step, ordinated.flat().length * samples.length];
    }
    rows = [];
  };
  let columns: number[] | undefined;
  await source(({ region, pattern, values, samples: all }) => {
    if (region !== name) closeRegion();
    name = region;
    columns ??= samples.map((sample) => all.indexOf(sample));
    if (regions.isSelected(region)) rows.push({ pattern, values: columns.map((column) => values[column]) });
  });
  closeRegion();
  return { compositions, ordination: ordinate(ordinated, samples.length) };
}
