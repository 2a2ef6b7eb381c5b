// What chemistry can do that the reads do not measure. It widens intervals, and moves no estimate.
import { evenShare, quantilesOf } from '../../base/quantiles.js';
import { wilsonInterval } from '../../base/wilson.js';
import { rangeMask } from '../../base/word-bits.js';
import { floats, integers } from '../arrays.js';
import { bitAt } from '../bits.js';
import { callsIn, methylatedIn, type CountedRows, type Rows } from '../observations.js';
import { CHEMISTRY } from '../options.js';

/** Chimeras are made up for every so many fragments, which adds a tenth to a standard error at most. */
const FRAGMENTS_A_CHIMERA = 4;
const CHIMERAS_MADE = { least: 64, most: 8192 };

/** The calls that lie between two methylated ones, and those of them that are not methylated, by their `indicators`. */
export function flankedIn({ bits, called, counts, rows, sites, words }: CountedRows, indicators: Float64Array) {
  let [between, lost] = [0, 0];
  for (let row = 0; row < rows; row++) {
    for (let site = 0, run = 0, first = 0, middle = 0; site < sites; site++) {
      const last = indicators[2 * site + bitAt(bits, row * words, site)];
      const flanks = (run = bitAt(called, row * words, site) * (run + 1)) >= 3 ? counts[row] * first * last : 0;
      between += flanks;
      lost += flanks * (1 - middle);
      first = middle;
      middle = last;
    }
  }
  return { between, lost };
}

/** The calls whose fragment is methylated at every other site, and those of them that are not methylated. */
function surroundedIn(table: CountedRows) {
  let [between, lost] = [0, 0];
  table.counts.forEach((count, row) => {
    const calls = callsIn(table, row);
    const unmethylated = calls - methylatedIn(table, row);
    if (unmethylated <= 1) between += count * (unmethylated ? 1 : calls);
    if (unmethylated === 1) lost += count;
  });
  return { between, lost };
}

/** The most loss that the reads leave room for: whatever a site's surroundings, it is lost at least that often. */
export function roomForLoss(table: CountedRows, designEffect: number, eta: number): number {
  const asRead = floats(2 * table.sites).map((_, call) => call & 1);
  const rooms = [flankedIn(table, asRead), surroundedIn(table)].map(({ between, lost }) =>
    between > 0 ? wilsonInterval(lost / between, between / designEffect)[1] - eta : 1,
  );
  return Math.max(0, Math.min(CHEMISTRY.loss, ...rooms));
}

/** Evenly spread chimeras of the fragments of a table. Each stands for `weight` of them. */
export class Crossovers {
  private readonly children: Rows;
  private readonly parents: number[] = [];
  private readonly weight: number;

  /** `gaps` are the lengths before, between and behind the sites. */
  constructor(
    private readonly table: CountedRows,
    gaps: readonly number[],
  ) {
    const { counts, fragments, sites, words } = table;
    const made = Math.min(
      Math.max(Math.ceil(fragments / FRAGMENTS_A_CHIMERA), CHIMERAS_MADE.least),
      CHIMERAS_MADE.most,
    );
    const [rowAt, cutAt] = [quantilesOf(counts), quantilesOf(gaps)];
    const [bits, called] = [integers(made * words), integers(made * words)];
    for (let index = 0; index < made; index++) {
      const left = rowAt((index + 0.5) / made);
      const right = rowAt(evenShare(index));
      const cut = cutAt((index * Math.SQRT2) % 1);
      let isNew = false;
      for (let word = 0, at = this.parents.length * words; word < words && cut > 0 && cut < sites; word++, at++) {
        const behind = cut >> 5 > word ? 0 : rangeMask(word, cut, 32 * words);
        const own = left * words + word;
        const other = right * words + word;
        bits[at] = (table.bits[own] & ~behind) | (table.bits[other] & behind);
        called[at] = (table.called[own] & ~behind) | (table.called[other] & behind);
        isNew ||= bits[at] !== table.bits[own] || called[at] !== table.called[own];
      }
      if (isNew) this.parents.push(left);
    }
    this.children = { sites, words, rows: this.parents.length, bits, called };
    this.weight = fragments / made;
  }

  /** The most chimeras that the reads leave room for: they alone would give so many fragments of mixed states. */
  room(designEffect: number): number {
    const { children, table } = this;
    const isMixed = (rows: Rows, row: number): boolean =>
      Math.abs(methylatedIn(rows, row) / callsIn(rows, row) - 0.5) < 0.25;
    const seen =
      table.counts.reduce((total, count, row) => total + (isMixed(table, row) ? count : 0), 0) / table.fragments;
    const made = (this.parents.filter((_, row) => isMixed(children, row)).length * this.weight) / table.fragments;
    return Math.min(CHEMISTRY.chimeras, wilsonInterval(seen, table.fragments / designEffect)[1] / made);
  }

  /** The table as it would be without a `share` of chimeras. They are given back to their parents, so some counts are below 0. */
  undone(share: number): CountedRows {
    const { children, parents, table } = this;
    const rows = table.rows + children.rows;
    const [bits, called, counts] = [integers(rows * table.words), integers(rows * table.words), floats(rows)];
    for (const [joined, name] of [
      [bits, 'bits'],
      [called, 'called'],
    ] as const) {
      joined.set(table[name]);
      joined.set(children[name].subarray(0, children.rows * table.words), table[name].length);
    }
    counts.set(table.counts);
    const moved = (this.weight * share) / (1 - share);
    counts.fill(-moved, table.rows);
    for (const parent of parents) counts[parent] += moved;
    return { ...table, rows, bits, called, counts };
  }
}
