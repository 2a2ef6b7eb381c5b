import { Strand } from '../../kernel/layout/planes.js';
import { REGION_DROPS } from '../counters.js';
import type { Counters } from '../counters.js';
import { isControl } from '../panel.js';
import type { Panel, Target } from '../panel.js';
import { MAX_MATE_DISTANCE } from '../settings.js';
import type { ExtractSettings } from '../settings.js';
import { SpanIndex } from '../spans.js';
import { FamilyStore } from '../umi/family-store.js';
import { WordBuffer } from '../word-buffer.js';
import type { Fragment } from './fragment.js';
import { isNearer } from './nearest.js';
import { PackedPattern, spell } from './packed-pattern.js';
import { maskRivalPrimers } from './primers.js';
import { ReadLog } from './read-log.js';
import { Retention } from './retention.js';
import { Tally, TallySlot } from './tally.js';

/** What became of a fragment. Where it went to several targets, the highest counts. */
const [OFF_TARGET, NO_SITE_CALLED, IS_UNCONVERTED, CONTROL, USED] = [0, 1, 2, 3, 4];
const UNCONVERTED_DROP = REGION_DROPS.indexOf('unconverted');
/** Fewer conversions than this could be sequencing errors, and show no strand. */
const STRAND_CONVERSIONS = 3;

/** One fragment in one region. */
export interface FragmentCall {
  target: Target;
  fragment: Fragment;
  /** The index, among the region's CpGs, of the pattern's first site. */
  firstSite: number;
  pattern: string;
  retained: number;
  converted: number;
  unconverted: boolean;
}

/** Assigns fragments to targets and tallies them. */
export class FragmentCounter {
  /** Called, where set, for each region in which a fragment calls a site. */
  onCall?: (call: FragmentCall) => void;
  private readonly index: SpanIndex;
  private readonly tallies: (Tally | undefined)[];
  private readonly logs: (ReadLog | undefined)[];
  private readonly unwantedStrand: number;
  /** The targets of the fragment in hand. */
  private readonly assigned = new WordBuffer();
  private readonly pattern = new PackedPattern();
  private readonly retention: Retention;
  private readonly families: FamilyStore | undefined;

  constructor(
    private readonly panel: Panel,
    private readonly settings: ExtractSettings,
  ) {
    this.index = new SpanIndex(panel.targets, panel.contigs.length);
    this.retention = new Retention(panel.planes, settings.maxRetention);
    this.tallies = Array.from({ length: panel.targets.length * TallySlot.Count }, () => undefined);
    this.families = settings.umi === undefined ? undefined : new FamilyStore(panel);
    this.logs = panel.targets.map(() => undefined);
    this.unwantedStrand = { top: Strand.Bottom, bottom: Strand.Top, both: -1 }[settings.strand];
  }

  add(fragment: Fragment, counters: Counters): void {
    const { assigned, families } = this;
    const isMasked = this.assign(fragment);
    for (let at = 0; at < assigned.length && !isMasked && fragment.strand !== this.unwantedStrand; at++)
      if (!isControl(this.panel.targets[assigned.words[at]])) this.logOf(assigned.words[at]).addCycles(fragment);
    if (!families || assigned.length === 0) return this.count(fragment, counters);
    if (fragment.umi === '') return void (counters.no_umi += fragment.reads);
    const target = this.panel.targets[assigned.words[0]];
    const isAmplicon =
      this.settings.assign === 'ends' &&
      assigned.length === 1 &&
      !isControl(target) &&
      target.end - target.start <= MAX_MATE_DISTANCE;
    families.add(fragment, assigned.words[0], isAmplicon);
  }

  /** Counts each UMI family that no record from `key` on can join. */
  closeFamilies(key: number, counters: Counters): void {
    const { assigned } = this;
    this.families?.release(key, counters, (consensus, amplicon, isJoined) => {
      assigned.length = 0;
      if (amplicon < 0) this.assign(consensus);
      else assigned.push(amplicon);
      const isWanted = consensus.strand !== this.unwantedStrand;
      for (let at = 0; isWanted && at < assigned.length; at++)
        this.logOf(assigned.words[at]).addFamily(consensus.copies, isJoined);
      if (isWanted && consensus.copies < this.settings.minFamilySize) counters.small_family += consensus.reads;
      else this.count(consensus, counters);
    });
  }

  /** Tallies a fragment in the targets that it is assigned to. */
  private count(fragment: Fragment, counters: Counters): void {
    const { reads } = fragment;
    const { assigned } = this;
    let outcome = OFF_TARGET;
    for (let at = 0; at < assigned.length; at++) outcome = Math.max(outcome, this.tally(fragment, assigned.words[at]));

    if (outcome === USED) counters.used += reads;
    else if (outcome === CONTROL) counters.control += reads;
    else if (outcome === IS_UNCONVERTED) counters.unconverted += reads;
    else if (outcome === NO_SITE_CALLED) counters.no_site_called += reads;
    else if (fragment.strand === this.unwantedStrand) counters.other_strand += reads;
    else counters.off_target += reads;
  }

  /** Logs reads that are dropped for `REGION_DROPS[reason]` in the targets that they would have gone to. */
  addDropped(fragment: Fragment, reason: number): void {
    const { pattern, retention } = this;
    this.assign(fragment);
    for (let index = 0; index < this.assigned.length; index++) {
      const at = this.assigned.words[index];
      retention.read(fragment, this.panel.targets[at]);
      pattern.read(fragment, this.panel.targets[at]);
      if (fragment.strand === this.unwantedStrand && pattern.length > 0) continue;
      this.logOf(at).addDropped(reason, fragment.reads, retention.isUnconverted ? undefined : pattern);
    }
  }

  /** Packs the logs and tallies of the targets [from, to) for `tallyReader`, and forgets them. */
  take(from: number, to: number): Int32Array {
    const out = new WordBuffer();
    for (let at = from; at < to; at++) {
      const first = at * TallySlot.Count;
      for (const part of [this.logs[at], ...this.tallies.slice(first, first + TallySlot.Count)]) {
        if (part) part.pack(out);
        else out.push(0);
      }
      this.logs[at] = undefined;
      this.tallies.fill(undefined, first, first + TallySlot.Count);
    }
    return out.take();
  }

  /** Whether another amplicon's primers were masked in it. */
  private assign(fragment: Fragment): boolean {
    const { index, assigned } = this;
    const { targets } = this.panel;
    const { contig, start, end } = fragment;
    const byEnds = this.settings.assign === 'ends';
    const first = index.first(contig, start, end);
    let nearest = -1;
    let amplicons = 0;
    assigned.length = 0;
    for (let at = first; at >= 0; at = index.after(at, contig, start, end)) {
      if (!byEnds || isControl(targets[at])) assigned.push(at);
      else if (amplicons++ === 0 || isNearer(fragment, targets[at], targets[nearest])) nearest = at;
    }
    if (nearest >= 0) assigned.push(nearest);
    let isMasked = false;
    for (let at = first; amplicons > 1 && at >= 0; at = index.after(at, contig, start, end)) {
      if (at !== nearest && !isControl(targets[at]) && maskRivalPrimers(fragment, targets[nearest], targets[at]))
        isMasked = true;
    }
    return isMasked;
  }

  private logOf(at: number): ReadLog {
    return (this.logs[at] ??= new ReadLog(this.panel.targets[at]));
  }

  private tally(fragment: Fragment, at: number): number {
    const { pattern, retention } = this;
    const target = this.panel.targets[at];
    retention.read(fragment, target);
    const { retained, isUnconverted: unconverted } = retention;
    // A molecule that was not converted at all has no strand, and the aligner tags it at random.
    const hasStrand = !unconverted || retention.called - retained >= STRAND_CONVERSIONS;
    if (hasStrand && fragment.strand === this.unwantedStrand) return OFF_TARGET;
    if (unconverted) this.logOf(at).addDropped(UNCONVERTED_DROP, fragment.reads);
    else this.logOf(at).addKept(fragment);
    if (!unconverted && this.settings.assign === 'overlap') this.logOf(at).addEnds(fragment);
    pattern.read(fragment, target);
    const slot = fragment.strand + (unconverted ? TallySlot.Unconverted : 0);
    const tally = (this.tallies[at * TallySlot.Count + slot] ??= new Tally(target));
    tally.add(fragment, pattern, retention.unmeasured);
    if (!unconverted && retention.isMeasured) tally.barcodes.add(retention.positions, retention.barcodeLength);
    if (this.onCall && pattern.length > 0) {
      this.onCall({
        target,
        fragment,
        firstSite: pattern.words[0],
        pattern: spell(pattern.words.subarray(0, pattern.length)),
        retained,
        converted: retention.called - retained,
        unconverted,
      });
    }
    if (unconverted) return IS_UNCONVERTED;
    return pattern.length > 0 ? USED : isControl(target) ? CONTROL : NO_SITE_CALLED;
  }
}
