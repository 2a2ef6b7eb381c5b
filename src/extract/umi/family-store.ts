// Gathers fragments into UMI families, and gives each family's consensus once no more fragments can join it.
import { sortKey } from '../../formats/alignments/record.js';
import { Miss, ReadFlag } from '../../kernel/layout/compact-read.js';
import { Strand } from '../../kernel/layout/planes.js';
import type { Counters } from '../counters.js';
import { CallPlane, Fragment } from '../fragments/fragment.js';
import type { Panel } from '../panel.js';
import { MAX_MATE_DISTANCE } from '../settings.js';
import { groupUmis } from './grouping.js';
import { MemberStore, membersDisagree } from './members.js';
import { VoteStore, type Votes } from './votes.js';

/** The fragments that share one UMI exactly. Each field is a sum, a least or a union, so their order does not matter. */
interface Copies
  extends
    Votes,
    Pick<Fragment, 'umi' | 'name' | 'start' | 'end' | 'reads' | 'flags' | 'nameHash' | 'mateStart' | 'isAgainst'> {
  members: number[];
  /** Pairs of a position times `Miss.Count` plus the `Miss`, and the fragments that leave it uncalled for that. */
  misses: number[] | undefined;
  alleles: Map<number, number> | undefined;
}

/** Where a UMI stands for one molecule: a strand of an amplicon, or of the fragments with the same ends. */
interface Locus {
  contig: number;
  strand: number;
  /** The amplicon's index among the targets, or -1. */
  amplicon: number;
  firstWord: number;
  endWord: number;
  /** The sort key of records from which none can join. */
  closesAt: number;
  /** The first target that it touches. */
  target: number;
  votes: VoteStore;
  members: MemberStore;
  byUmi: Map<string, Copies>;
}

/** The share of families with two molecules from which a consensus would outvote rare patterns. */
const MOST_CROWDED = 0.1;
const LEAST_CROWDED = 3;
/** The members of a family that are kept. Among many families two suffice. */
const membersKept = ({ byUmi }: Locus): number => (byUmi.size > 2000 ? 2 : 8);

function addDetails(copies: Copies, { name, start, end, reads, flags }: Copies | Fragment): void {
  if (name < copies.name) copies.name = name;
  copies.start = Math.min(copies.start, start);
  copies.end = Math.max(copies.end, end);
  copies.reads += reads;
  copies.flags |= flags;
}

function addMiss(copies: Copies, miss: number, fragments: number): void {
  const misses = (copies.misses ??= []);
  let at = 0;
  while (at < misses.length && misses[at] !== miss) at += 2;
  if (at < misses.length) misses[at + 1] += fragments;
  else misses.push(miss, fragments);
}

function addAlleles(sum: Map<number, number>, alleles: ReadonlyMap<number, number>): void {
  for (const [position, votes] of alleles) sum.set(position, (sum.get(position) ?? 0) + votes);
}

/**
 * The ends that tell molecules apart, with -1 for one that does not: a single read's 3′ end is where trimming left it.
 * In a directional library, a first read runs along the converted strand and a last read against it.
 */
function endsOf({ start, end, strand, flags }: Fragment): [start: number, end: number] {
  // A read that waited for its mate, or a very long one, could come after a family of earlier reads has closed.
  if (flags & ReadFlag.ExpectsMate || end - start > MAX_MATE_DISTANCE) return [start, end];
  return (strand === Strand.Top) === ((flags & ReadFlag.Last) === 0) ? [start, -1] : [-1, end];
}

export class FamilyStore {
  private readonly loci = new Map<number | string, Locus>();
  private readonly consensus = new Fragment();

  constructor(private readonly panel: Panel) {}

  /** `target` is the first that the fragment goes to. Unless that `isAmplicon`, its own position tells molecules apart too. */
  add(fragment: Fragment, target: number, isAmplicon: boolean): void {
    const { umi, name, start, end, nameHash, mateStart, misses, alleles, isAgainst } = fragment;
    const locus = this.locusOf(fragment, target, isAmplicon ? target : -1);
    const { byUmi, votes, firstWord, endWord } = locus;
    const key = isAgainst ? `<${umi}` : umi;
    let copies = byUmi.get(key);
    if (!copies) {
      copies = {
        at: -1,
        bits: 0,
        fragments: 0,
        umi,
        name,
        start,
        end,
        reads: 0,
        flags: 0,
        nameHash,
        mateStart,
        isAgainst,
        members: [],
        misses: undefined,
        alleles: undefined,
      };
      byUmi.set(key, copies);
    }
    locus.members.offer(copies.members, fragment, membersKept(locus));
    addDetails(copies, fragment);
    const aligned = this.consensus;
    aligned.clear(firstWord, endWord);
    const shift = (fragment.firstWord - firstWord) * CallPlane.Count;
    const last = Math.min(fragment.words * CallPlane.Count, aligned.words * CallPlane.Count - shift);
    for (let at = Math.max(0, -shift); at < last; at++) aligned.calls[at + shift] = fragment.calls[at];
    votes.addCalls(copies, aligned.calls);
    for (let at = 0; at < misses.length; at += 2) {
      const position = misses.words[at];
      if (!fragment.bit(CallPlane.Called, position)) addMiss(copies, position * Miss.Count + misses.words[at + 1], 1);
    }
    if (alleles.size > 0) addAlleles((copies.alleles ??= new Map<number, number>()), alleles);
  }

  /**
   * Gives the families that no record from `key` on can join, in an order that does not depend on the file's. Where those
   * of a locus join different molecules, each is given as one of its fragments, which is a fair draw where a vote is not.
   */
  release(
    key: number,
    counters: Counters,
    take: (consensus: Fragment, amplicon: number, isJoined: boolean) => void,
  ): void {
    const closed = [...this.loci].filter(([, { closesAt }]) => closesAt <= key);
    for (const [name, locus] of closed.sort(
      ([a, first], [b, second]) => first.closesAt - second.closesAt || (a < b ? -1 : 1),
    )) {
      this.loci.delete(name);
      const { families, crowded, isRegrouped } = groupUmis([...locus.byUmi.values()]);
      counters.families += families.length;
      counters.crowdedFamilies += crowded;
      if (isRegrouped) counters.regroupedFamilies += families.length;
      const members = families.map((family) =>
        locus.members.firstOf(
          family.flatMap((copies) => copies.members),
          membersKept(locus),
        ),
      );
      const isJoined =
        crowded >= Math.max(LEAST_CROWDED, MOST_CROWDED * families.length) ||
        membersDisagree(locus.members, members, {
          planes: this.panel.planes,
          target: this.panel.targets[locus.target],
          strand: locus.strand,
        });
      families.forEach((family, at) => {
        const fragment = this.consensusOf(locus, family);
        take(isJoined ? locus.members.restore(members[at][0], fragment) : fragment, locus.amplicon, isJoined);
      });
    }
  }

  private locusOf(fragment: Fragment, target: number, amplicon: number): Locus {
    const { contig, strand } = fragment;
    const { start, end } = amplicon >= 0 ? this.panel.targets[amplicon] : fragment;
    const [firstWord, endWord] = [start >> 5, ((end - 1) >> 5) + 1];
    const name = amplicon >= 0 ? 2 * amplicon + strand : `${contig} ${endsOf(fragment).join(' ')} ${strand}`;
    const closesAt = sortKey(contig, (amplicon >= 0 ? end : start + 1) + MAX_MATE_DISTANCE);
    let locus = this.loci.get(name);
    if (!locus) {
      locus = {
        contig,
        strand,
        amplicon,
        firstWord,
        endWord,
        closesAt,
        target,
        votes: new VoteStore(endWord - firstWord),
        members: new MemberStore(),
        byUmi: new Map(),
      };
      this.loci.set(name, locus);
    } else if (firstWord < locus.firstWord || endWord > locus.endWord) {
      const shift = Math.max(0, locus.firstWord - firstWord);
      locus.firstWord -= shift;
      locus.endWord = Math.max(locus.endWord, endWord);
      locus.votes = locus.votes.widen(locus.byUmi.values(), shift, locus.endWord - locus.firstWord);
    }
    locus.target = Math.min(locus.target, target);
    // No later than the first target that it touches.
    locus.closesAt = Math.min(locus.closesAt, closesAt);
    return locus;
  }

  private consensusOf({ contig, strand, firstWord, endWord, votes }: Locus, family: readonly Copies[]): Fragment {
    const { consensus } = this;
    const [head] = family;
    consensus.clear(firstWord, endWord);
    for (const copies of family) {
      if (copies === head) continue;
      votes.addVotes(head, copies);
      addDetails(head, copies);
      const { misses = [] } = copies;
      for (let at = 0; at < misses.length; at += 2) addMiss(head, misses[at], misses[at + 1]);
    }
    votes.writeConsensus(head, consensus.calls);
    const { misses = [] } = head;
    for (let at = 0; at < misses.length; at += 2) {
      const [position, miss] = [Math.floor(misses[at] / Miss.Count), misses[at] % Miss.Count];
      consensus.misses.append([position, miss]);
      // Reads of a variant have no vote, so one error or chimera among them would call a CpG that the molecule lacks.
      const isChanged = (miss === Miss.OtherBase || miss === Miss.Gap) && consensus.bit(CallPlane.Called, position);
      if (isChanged && misses[at + 1] > votes.lead(head, position - 32 * firstWord))
        consensus.uncall(position, position + 1);
    }
    for (const { alleles } of family) if (alleles) addAlleles(consensus.alleles, alleles);
    const { umi, name, start, end, reads, flags, nameHash, mateStart, fragments: copies } = head;
    return Object.assign(consensus, {
      contig,
      strand,
      umi,
      name,
      start,
      end,
      reads,
      flags,
      nameHash,
      mateStart,
      copies,
    });
  }
}
