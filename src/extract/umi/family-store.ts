// Gathers fragments into UMI families, and gives each family's consensus once no more fragments can join it.
import { sortKey } from '../../formats/alignments/record.js';
import { Miss, ReadFlag } from '../../kernel/layout/compact-read.js';
import { Strand } from '../../kernel/layout/planes.js';
import type { Counters } from '../counters.js';
import { CallPlane, Fragment } from '../fragments/fragment.js';
import type { Target } from '../panel.js';
import { MAX_MATE_DISTANCE } from '../settings.js';
import { groupDirectionally } from './directional.js';
import { VoteStore, type Votes } from './votes.js';

/** The fragments that share one UMI exactly. Each field is a sum, a least or a union, so their order does not matter. */
interface Copies
  extends Votes, Pick<Fragment, 'umi' | 'name' | 'start' | 'end' | 'reads' | 'flags' | 'nameHash' | 'mateStart'> {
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
  votes: VoteStore;
  byUmi: Map<string, Copies>;
}

/** A UMI with this share of the fragments of its family's commonest is more likely a molecule than an error. */
const MOLECULE_SHARE = 0.1;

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

/** About how many families hold two molecules, whose random UMIs are the same or differ at one base. */
function crowdedAmong(families: readonly Copies[][]): number {
  const molecules = families.reduce(
    (sum, family) => sum + family.filter(({ fragments }) => fragments >= MOLECULE_SHARE * family[0].fragments).length,
    0,
  );
  const bases = families[0][0].umi.replace(/[^ACGTN]/g, '').length;
  // A neighbour is taken in only by a family of twice its size, which about half are.
  return Math.round(families.length * Math.min(1, ((molecules - 1) * (1 + 1.5 * bases)) / 2 / 4 ** bases));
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

  /** `isAssigned` says that the UMIs name families that another tool has made, and hold no errors. */
  constructor(
    private readonly targets: readonly Target[],
    private readonly isAssigned: boolean,
  ) {}

  /** `amplicon` is the target that the fragment belongs to, or -1 where its own position tells molecules apart too. */
  add(fragment: Fragment, amplicon: number): void {
    const { umi, name, start, end, nameHash, mateStart, misses, alleles } = fragment;
    const { byUmi, votes, firstWord, endWord } = this.locusOf(fragment, amplicon);
    let copies = byUmi.get(umi);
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
        misses: undefined,
        alleles: undefined,
      };
      byUmi.set(umi, copies);
    }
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

  /** Gives the families that no record from `key` on can join, in an order that does not depend on the file's. */
  release(key: number, counters: Counters, take: (consensus: Fragment, amplicon: number) => void): void {
    const closed = [...this.loci].filter(([, { closesAt }]) => closesAt <= key);
    for (const [name, locus] of closed.sort(
      ([a, first], [b, second]) => first.closesAt - second.closesAt || (a < b ? -1 : 1),
    )) {
      this.loci.delete(name);
      const umis = [...locus.byUmi.values()];
      const families = this.isAssigned
        ? umis.sort((a, b) => (a.umi < b.umi ? -1 : 1)).map((copies) => [copies])
        : groupDirectionally(umis);
      counters.families += families.length;
      if (!this.isAssigned) counters.crowdedFamilies += crowdedAmong(families);
      for (const family of families) take(this.consensusOf(locus, family), locus.amplicon);
    }
  }

  private locusOf(fragment: Fragment, amplicon: number): Locus {
    const { contig, strand } = fragment;
    const { start, end } = amplicon >= 0 ? this.targets[amplicon] : fragment;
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
        votes: new VoteStore(endWord - firstWord),
        byUmi: new Map(),
      };
      this.loci.set(name, locus);
    } else if (firstWord < locus.firstWord || endWord > locus.endWord) {
      const shift = Math.max(0, locus.firstWord - firstWord);
      locus.firstWord -= shift;
      locus.endWord = Math.max(locus.endWord, endWord);
      locus.votes = locus.votes.widen(locus.byUmi.values(), shift, locus.endWord - locus.firstWord);
    }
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
