import { floats, integers } from '../arrays.js';
import { hammingDistance } from '../bits.js';
import type { ErrorModel } from '../error-model.js';
import { distanceTo, type Observations } from '../observations.js';
import type { PatternSet, WeightedPattern } from '../pattern-set.js';
import { addColumn, ColumnSource, LEAST_LOCAL_EXPECTATION, type Member } from './columns.js';
import { consensusOf, tallyCalls, variantsOf } from './consensus.js';
import { GainSearch } from './gain.js';
import { fittedBy, refit } from './refit.js';
import { gainThresholds } from './threshold.js';

/** Members that are compared one by one in the search for the nearest. Later ones are found through their rows. */
const MOST_SCANNED_MEMBERS = 256;
/** A pattern read exactly this often, or in half of its fragments, needs no check against the consensus of its fragments. */
const TRUSTED_COUNT = 20;
/** Selection compares log-likelihoods of several units, so its refits can be rough. */
const TOLERANCE = 1e-4;

/** The supported patterns so far, with their fit. */
export class Selection {
  members: Member[] = [];
  /** φ under the members, plus an allowance for what local columns leave out. */
  fitted: Float64Array;
  readonly source: ColumnSource;
  readonly gains: GainSearch;
  private readonly thresholds: Float64Array;
  /** For each complete row, its distance to the nearest other member beyond those scanned. */
  private readonly nearestLate: Int32Array;
  private background = 0;

  /** The first patterns of `candidates` are the complete rows. */
  constructor(
    readonly observations: Observations,
    readonly model: ErrorModel,
    private readonly candidates: PatternSet,
    alpha: number,
  ) {
    this.fitted = floats(observations.rows);
    this.source = new ColumnSource(observations, model);
    this.gains = new GainSearch(observations.counts);
    this.thresholds = gainThresholds(observations.sites, alpha);
    this.nearestLate = integers(observations.completeRows).fill(observations.sites);
  }

  /** The complete row that shows `pattern`, or −1. */
  rowOf(pattern: Int32Array): number {
    const row = this.candidates.find(pattern);
    return row < this.observations.completeRows ? row : -1;
  }

  /** The nearest member other than `self`; of equally near ones, the earliest. */
  nearest(pattern: Int32Array, self?: Member): { member?: Member; distance: number } {
    const { members } = this;
    let member: Member | undefined;
    let distance = Infinity;
    for (let index = 0, end = Math.min(members.length, MOST_SCANNED_MEMBERS); index < end; index++) {
      if (members[index] === self || members[index].frequency === 0) continue;
      const differing = hammingDistance(pattern, members[index].pattern);
      if (differing >= distance) continue;
      member = members[index];
      distance = differing;
    }
    return { member, distance };
  }

  /** The gain that `pattern` needs. The first member needs none, and a copy of a member can never have enough. */
  thresholdFor(pattern: Int32Array, self?: Member): number {
    const { distance } = this.nearest(pattern, self);
    if (distance === Infinity) return -Infinity;
    const row = this.members.length > MOST_SCANNED_MEMBERS ? this.rowOf(pattern) : -1;
    return this.thresholds[row < 0 ? distance : Math.min(distance, this.nearestLate[row])];
  }

  /** From here on φ allows for the entries that local columns lack, so that their absence supports nothing. */
  allowForLocalColumns(): void {
    if (this.background > 0 || this.model.largestMismatch === 0) return;
    this.background = LEAST_LOCAL_EXPECTATION / this.observations.fragments;
    this.fitted = this.fitted.map((fitted) => fitted + this.background);
  }

  add(member: Member): void {
    const { completeRows } = this.observations;
    this.members.push(member);
    addColumn(member.column, member.frequency, this.fitted);
    if (this.members.length <= MOST_SCANNED_MEMBERS) return;
    for (const row of member.column.rows) {
      if (row >= completeRows) continue;
      const distance = distanceTo(this.observations, row, member.pattern);
      if (distance > 0 && distance < this.nearestLate[row]) this.nearestLate[row] = distance;
    }
  }

  /** Whether a member is so seldom read exactly that its pattern is checked against its fragments' consensus. */
  needsConsensus(member: Member): boolean {
    return this.source.givesWholeColumns && this.exactReads(member) < Math.min(TRUSTED_COUNT, this.halfOf(member));
  }

  /** A member's consensus as a member in its place, or undefined if it is its own. `fitted` includes the member. */
  corrected(member: Member, fitted: Float64Array): Member | undefined {
    const { frequency } = member;
    const pattern = consensusOf(this.model, member.pattern, tallyCalls(this.observations, member, fitted));
    return pattern === member.pattern
      ? undefined
      : { pattern, column: this.source.columnOf(pattern, frequency), frequency };
  }

  /** Patterns that may hide among the fragments of members that are mostly misread or partial; commonest first. */
  variants(): WeightedPattern[] {
    const { fitted, model, observations } = this;
    if (!this.source.givesWholeColumns) return [];
    return this.members
      .filter((member) => this.exactReads(member) < this.halfOf(member))
      .flatMap((member) => variantsOf(model, member, tallyCalls(observations, member, fitted), this.thresholds[1]))
      .sort((a, b) => b.frequency - a.frequency);
  }

  /** Makes `members` the selection, less those at frequency 0. */
  replace(members: readonly Member[]): void {
    this.members = members.filter(({ frequency }) => frequency > 0);
    this.fitted = this.fittedBy(this.members);
  }

  fittedBy(members: readonly Member[]): Float64Array {
    const fitted = fittedBy(this.observations, members);
    if (this.background > 0) for (let row = 0; row < fitted.length; row++) fitted[row] += this.background;
    return fitted;
  }

  /** Copies of `members` at their maximum-likelihood frequencies. */
  refitted(members: readonly Member[]): Member[] {
    const frequencies = refit(this.observations, this.model, members, TOLERANCE);
    return members.map(({ pattern, column }, index) => ({ pattern, column, frequency: frequencies[index] }));
  }

  /** One step of EM: enough, between refits, to take from the old members what new ones explain. */
  rebalance(): void {
    const { fitted, members } = this;
    const { shares } = this.observations;
    const weights = floats(fitted.length);
    for (let row = 0; row < fitted.length; row++) if (fitted[row] > 0) weights[row] = shares[row] / fitted[row];
    for (const member of members) {
      const { rows, values } = member.column;
      let sum = 0;
      for (let at = 0; at < rows.length; at++) sum += values[at] * weights[rows[at]];
      member.frequency *= sum;
    }
    this.replace(members);
  }

  private exactReads({ pattern }: Member): number {
    const row = this.rowOf(pattern);
    return row < 0 ? 0 : this.observations.counts[row];
  }

  private halfOf({ frequency }: Member): number {
    return (frequency * this.observations.fragments) / 2;
  }
}
