import { countBits, lowestBit } from '../../../base/word-bits.js';
import { allSites, bitAt } from '../../bits.js';
import type { ErrorModel } from '../../error-model.js';
import { distanceTo, type Observations } from '../../observations.js';
import { PatternSet } from '../../pattern-set.js';
import { chooseCentres } from './centres.js';
import { SparseMatrix } from '../../solver/sparse-matrix.js';

/** A row that departs from its centre at d sites needs 2^d hubs. */
const MOST_DEPARTURES = 8;

/**
 * Factors A through hubs, so that the thousands of errors around one common pattern need no entry for each pair.
 *
 * Let row ℓ depart from a centre (by a different call, or none) at the sites L, and candidate k at the sites K. With
 * a_s the mismatch factor for reading the centre's state, and b_s that for ℓ's own call (1 if it has none),
 *
 *     A(k, ℓ) = Σ_{T ⊆ K ∩ L} Π_{K∖T} a_s × Π_{L∖T} b_s × Π_T (1 − a_s b_s),
 *
 * exactly, since a site in both sets contributes a_s b_s + (1 − a_s b_s) = 1. A hub is a centre with a set T. The
 * hubs of a centre form a trie over rising sites. No term is negative, so leaving one out can only lower A.
 */
export class HubForest {
  /** Column ℓ holds row ℓ's factors by hub. Hub ℓ < rows stands for a loose row ℓ itself. */
  readonly rowFactors: SparseMatrix;
  /** Rows too far from every centre. */
  readonly looseRows: Int32Array;
  /** The rows that are centres. A partial one serves the rows that call none of its uncalled sites, and ignores those. */
  private readonly centres: number[];
  /** Keys are [parent hub, site], or [−1, centre] for a root. Hub number = rows + number in this set. */
  private readonly trie = new PatternSet(64);
  private readonly key = new Int32Array(2);
  /** For each node of the trie, the most sites that a descendant adds. */
  private readonly heights: number[] = [];
  /** At (r, h): an upper bound on Σ_T Π a_s over the ways to put at most h of r sites in T. */
  private readonly reach: Float64Array;
  /** The sites at which the pattern in hand departs from the centre in hand, with their a_s and b_s. */
  private readonly departures: Int32Array;
  private readonly centreFactors: Float64Array;
  private readonly callFactors: Float64Array;
  private departureCount = 0;
  private readonly everySite: Int32Array;

  constructor(
    private readonly observations: Observations,
    private readonly model: ErrorModel,
  ) {
    const { rows, sites } = observations;
    this.centres = chooseCentres(observations, model);
    this.reach = reachTable(sites, model.largestMismatch);
    this.departures = new Int32Array(sites);
    this.centreFactors = new Float64Array(sites);
    this.callFactors = new Float64Array(sites);
    this.everySite = allSites(sites);
    for (let centre = 0; centre < this.centres.length; centre++) this.addNode(-1, centre);
    this.rowFactors = new SparseMatrix(0, 16 * rows);
    const loose: number[] = [];
    for (let row = 0; row < rows; row++) {
      if (!this.attach(row)) {
        this.rowFactors.push(row, 1);
        loose.push(row);
      }
      this.rowFactors.endColumn(0);
    }
    this.looseRows = Int32Array.from(loose);
  }

  get hubs(): number {
    return this.observations.rows + this.trie.size;
  }

  /** Pushes a candidate's factors by hub. Returns an upper bound on the sum of those left out as below `floor`. */
  pushFactors(matrix: SparseMatrix, pattern: Int32Array, floor: number): number {
    let omitted = 0;
    for (let centre = 0; centre < this.centres.length; centre++) {
      const distance = distanceTo(this.observations, this.centres[centre], pattern);
      const bound = this.reach[distance * (MOST_DEPARTURES + 1) + this.heights[centre]];
      if (bound < floor) {
        omitted += bound;
        continue;
      }
      this.listDepartures(centre, pattern, this.everySite, 0);
      omitted += this.pushSubtree(matrix, centre, 0, 1, floor);
    }
    return omitted;
  }

  private pushSubtree(matrix: SparseMatrix, node: number, from: number, factor: number, floor: number): number {
    const { departures, departureCount, key, reach } = this;
    const height = this.heights[node];
    let omitted = 0;
    for (let at = from; at < departureCount; at++) {
      const bound = factor * reach[(departureCount - at) * (MOST_DEPARTURES + 1) + height];
      if (bound < floor) return omitted + bound;
      if (height > 0) {
        key[0] = node;
        key[1] = departures[at];
        const child = this.trie.find(key);
        if (child >= 0) omitted += this.pushSubtree(matrix, child, at + 1, factor, floor);
      }
      factor *= this.centreFactors[at];
    }
    if (factor < floor) return omitted + factor;
    matrix.push(this.observations.rows + node, factor);
    return omitted;
  }

  /** Gives a row to its nearest centre, unless all are too far. */
  private attach(row: number): boolean {
    const { bits, called, words } = this.observations;
    let nearest = -1;
    let least = MOST_DEPARTURES + 1;
    for (let centre = 0; centre < this.centres.length; centre++) {
      let distance = 0;
      for (let word = 0; word < words && distance < least; word++) {
        const own = row * words + word;
        const centres = this.centres[centre] * words + word;
        if ((called[own] & ~called[centres]) !== 0) distance = least;
        else distance += countBits(((bits[own] ^ bits[centres]) | ~called[own]) & called[centres]);
      }
      if (distance < least) [nearest, least] = [centre, distance];
    }
    if (nearest < 0) return false;
    this.listDepartures(nearest, bits, called, row * words);
    this.addSubsets(nearest, 0, 1);
    return true;
  }

  private addSubsets(node: number, from: number, factor: number): void {
    this.heights[node] = Math.max(this.heights[node], this.departureCount - from);
    for (let at = from; at < this.departureCount; at++) {
      const shared = 1 - this.centreFactors[at] * this.callFactors[at];
      this.addSubsets(this.addNode(node, this.departures[at]), at + 1, factor * shared);
      factor *= this.callFactors[at];
    }
    this.rowFactors.push(this.observations.rows + node, factor);
  }

  private addNode(parent: number, label: number): number {
    this.key[0] = parent;
    this.key[1] = label;
    const node = this.trie.add(this.key);
    if (node === this.heights.length) this.heights.push(0);
    return node;
  }

  private listDepartures(centre: number, bits: Int32Array, called: Int32Array, offset: number): void {
    const { words } = this.observations;
    const start = this.centres[centre] * words;
    const { mismatch } = this.model;
    let count = 0;
    for (let word = 0; word < words; word++) {
      const states = this.observations.bits[start + word];
      const departing =
        ((bits[offset + word] ^ states) | ~called[offset + word]) & this.observations.called[start + word];
      for (let rest = departing; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        const site = 32 * word + bit;
        const state = (states >>> bit) & 1;
        this.departures[count] = site;
        this.centreFactors[count] = mismatch[2 * site + state];
        this.callFactors[count++] = bitAt(called, offset, site) === 1 ? mismatch[2 * site + 1 - state] : 1;
      }
    }
    this.departureCount = count;
  }
}

/** Σ_{t ≤ h} C(r, t) × mismatch^(r − t), by Pascal's rule. */
function reachTable(sites: number, mismatch: number): Float64Array {
  const width = MOST_DEPARTURES + 1;
  const reach = new Float64Array((sites + 1) * width).fill(1, 0, width);
  for (let at = width; at < reach.length; at++) {
    reach[at] = mismatch * reach[at - width] + (at % width === 0 ? 0 : reach[at - width - 1]);
  }
  return reach;
}
