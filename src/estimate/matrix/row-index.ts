import { countBits, lowestBit } from '../../base/word-bits.js';
import { integers } from '../arrays.js';
import { allSites, bitAt, hammingDistance } from '../bits.js';
import type { Observations } from '../observations.js';

/** Up to this many rows, a scan beats a search. */
const SCAN_ROWS = 1024;
const LEAF_ROWS = 12;
/** Rows consulted to choose the site at which a node splits. */
const SAMPLE_ROWS = 64;

/** A tree over the sites of `mask`. Each node splits its rows into those that read 0, 1 and nothing at one site. */
class SiteTree {
  /** The rows, so ordered that each node holds a range of them. */
  private readonly order: Int32Array;
  /** Four numbers a node: its site (−1 in a leaf), then its three children (0 for none) or its range of `order`. */
  private readonly nodes: number[] = [];

  constructor(
    private readonly observations: Observations,
    rows: Int32Array,
    private readonly mask: Int32Array,
  ) {
    this.order = rows.slice();
    this.build(0, rows.length);
  }

  /** Appends to `found` the leaves that may hold rows within `radius` mismatches on these sites; returns its size. */
  search(pattern: Int32Array, radius: number, found: Int32Array, size: number, node = 0): number {
    const { nodes, order } = this;
    const site = nodes[node];
    if (site < 0) {
      for (let at = nodes[node + 1], end = nodes[node + 2]; at < end; at++) found[size++] = order[at];
      return size;
    }
    const state = bitAt(pattern, 0, site);
    const agreeing = nodes[node + 1 + state];
    const differing = nodes[node + 2 - state];
    const uncalled = nodes[node + 3];
    if (agreeing > 0) size = this.search(pattern, radius, found, size, agreeing);
    if (uncalled > 0) size = this.search(pattern, radius, found, size, uncalled);
    if (differing > 0 && radius > 0) size = this.search(pattern, radius - 1, found, size, differing);
    return size;
  }

  private build(start: number, end: number): number {
    const node = this.nodes.length;
    const site = end - start > LEAF_ROWS ? this.evenestSite(start, end) : -1;
    this.nodes.push(site, start, end, 0);
    if (site < 0) return node;
    let from = start;
    for (let branch = 0; branch < 3; branch++) {
      const to = branch === 2 ? end : this.moveToFront(from, end, site, branch);
      this.nodes[node + 1 + branch] = to > from ? this.build(from, to) : 0;
      from = to;
    }
    return node;
  }

  private moveToFront(start: number, end: number, site: number, state: number): number {
    const { order } = this;
    const { bits, called, words } = this.observations;
    let front = start;
    for (let at = start; at < end; at++) {
      const row = order[at];
      if (bitAt(called, row * words, site) === 0 || bitAt(bits, row * words, site) !== state) continue;
      order[at] = order[front];
      order[front++] = row;
    }
    return front;
  }

  /** The site whose rarer state is commonest in a sample of the rows, or −1 if they all agree. */
  private evenestSite(start: number, end: number): number {
    const { bits, called, sites, words } = this.observations;
    const tally = new Int32Array(2 * sites);
    const step = Math.ceil((end - start) / SAMPLE_ROWS);
    for (let at = start; at < end; at += step) {
      for (let word = 0, offset = this.order[at] * words; word < words; word++) {
        for (let rest = called[offset + word] & this.mask[word]; rest !== 0; rest &= rest - 1) {
          const bit = lowestBit(rest);
          tally[64 * word + 2 * bit + ((bits[offset + word] >>> bit) & 1)]++;
        }
      }
    }
    let best = -1;
    for (let site = 0, most = 0; site < sites; site++) {
      const rarer = Math.min(tally[2 * site], tally[2 * site + 1]);
      if (rarer > most) [best, most] = [site, rarer];
    }
    return best;
  }
}

/**
 * Finds the rows near a pattern. A row within r mismatches is within about r / 2 on the even sites or on the odd
 * ones, so two shallow searches, one in a tree for each half, replace a deep one.
 */
export class RowIndex {
  /** Holds the result of the last search. */
  readonly found: Int32Array;
  private readonly trees: SiteTree[] = [];

  constructor(
    private readonly observations: Observations,
    readonly rows: Int32Array,
  ) {
    this.found = integers(2 * rows.length);
    if (rows.length <= SCAN_ROWS) return;
    for (const half of [0x55555555, ~0x55555555]) {
      const mask = allSites(observations.sites).map((word) => word & half);
      this.trees.push(new SiteTree(observations, rows, mask));
    }
  }

  /** Puts in `found` the rows that differ from `pattern` at no more than `radius` called sites; returns how many. */
  search(pattern: Int32Array, radius: number): number {
    const { found, trees } = this;
    if (trees.length === 0 || radius >= this.observations.sites / 2) {
      found.set(this.rows);
      return this.keepNear(pattern, 0, this.rows.length, radius, 0, radius);
    }
    const evenRadius = radius >> 1;
    const oddRadius = radius - evenRadius - 1;
    const size = this.keepNear(pattern, 0, trees[0].search(pattern, evenRadius, found, 0), radius, 0, evenRadius);
    if (oddRadius < 0) return size;
    return this.keepNear(
      pattern,
      size,
      trees[1].search(pattern, oddRadius, found, size),
      radius,
      evenRadius + 1,
      radius,
    );
  }

  /** Filters a range of `found`. The limits on mismatches at even sites keep the two trees' results apart. */
  private keepNear(
    pattern: Int32Array,
    start: number,
    end: number,
    radius: number,
    fewestEven: number,
    mostEven: number,
  ): number {
    const { found } = this;
    const { bits, called, words } = this.observations;
    let size = start;
    for (let at = start; at < end; at++) {
      const offset = found[at] * words;
      const distance = hammingDistance(pattern, bits, offset, called);
      if (distance > radius) continue;
      let even = 0;
      for (let word = 0; word < words && (fewestEven > 0 || distance > mostEven); word++) {
        even += countBits((bits[offset + word] ^ pattern[word]) & called[offset + word] & 0x55555555);
      }
      if (even >= fewestEven && even <= mostEven) found[size++] = found[at];
    }
    return size;
  }
}
