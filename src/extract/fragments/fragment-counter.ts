import type { Counters } from '../counters.js';
import { isControl } from '../panel.js';
import type { Panel, Target } from '../panel.js';
import { WordBuffer } from '../reads/compact-read.js';
import type { ExtractSettings } from '../settings.js';
import { SpanIndex } from '../spans.js';
import type { Fragment } from './fragment.js';
import { isNearer } from './nearest.js';
import { PackedPattern, spell } from './packed-pattern.js';
import { Retention } from './retention.js';
import { TallySlot, Tally } from './tally.js';

/** What became of a fragment. Where it went to several targets, the highest counts. */
const [OFF_TARGET, NO_SITE_CALLED, IS_UNCONVERTED, CONTROL, USED] = [0, 1, 2, 3, 4];

/** One fragment in one region. */
export interface FragmentCall {
  target: Target;
  strand: number;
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
  private readonly pattern = new PackedPattern();
  private readonly retention: Retention;

  constructor(
    private readonly panel: Panel,
    private readonly settings: ExtractSettings,
  ) {
    this.index = new SpanIndex(panel.targets, panel.contigs.length);
    this.retention = new Retention(panel.planes, settings.maxRetention);
    this.tallies = Array.from({ length: panel.targets.length * TallySlot.Count }, () => undefined);
  }

  add(fragment: Fragment, counters: Counters): void {
    const { index } = this;
    const { targets } = this.panel;
    const { contig, start, end, reads } = fragment;
    const byEnds = this.settings.assign === 'ends';
    let outcome = OFF_TARGET;
    let nearest = -1;
    for (let at = index.first(contig, start, end); at >= 0; at = index.after(at, contig, start, end)) {
      if (!byEnds || isControl(targets[at])) outcome = Math.max(outcome, this.tally(fragment, at));
      else if (nearest < 0 || isNearer(fragment, targets[at], targets[nearest])) nearest = at;
    }
    if (nearest >= 0) outcome = Math.max(outcome, this.tally(fragment, nearest));

    if (outcome === USED) counters.used += reads;
    else if (outcome === CONTROL) counters.control += reads;
    else if (outcome === IS_UNCONVERTED) counters.unconverted += reads;
    else if (outcome === NO_SITE_CALLED) counters.no_site_called += reads;
    else counters.off_target += reads;
  }

  /** Packs the tallies of the targets [from, to) for `tallyReader`, and forgets them. */
  take(from: number, to: number): Int32Array {
    const out = new WordBuffer();
    for (let at = from * TallySlot.Count; at < to * TallySlot.Count; at++) {
      const tally = this.tallies[at];
      if (tally) tally.pack(out);
      else out.append([0]);
      this.tallies[at] = undefined;
    }
    return out.take();
  }

  private tally(fragment: Fragment, at: number): number {
    const { pattern, retention } = this;
    const target = this.panel.targets[at];
    retention.read(fragment, target);
    const { retained, isUnconverted: unconverted } = retention;
    pattern.read(fragment, target);
    const slot = fragment.strand + (unconverted ? TallySlot.Unconverted : 0);
    const tally = (this.tallies[at * TallySlot.Count + slot] ??= new Tally(target));
    tally.add(fragment, pattern);
    if (!unconverted && retention.called > 0) tally.barcodes.add(retention.positions, retained);
    if (this.onCall && pattern.length > 0) {
      this.onCall({
        target,
        strand: fragment.strand,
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
