// Compares each CpG's calls between the ends of reads, between mates and between strands.
import type { Finding } from '../diagnostics/findings.js';
import { Contrast, SURE } from './contrast.js';
import { MBiasTally, SIDES, type MBias } from './m-bias.js';
import { MaskSearch, type Mask } from './masks.js';
import { copiesIn, onStrand, siteCyclesOf, total, type Cell } from './site-cycles.js';

/** The difference at one site that matters. */
const DISCORDANT = 0.2;

export interface EndSurvey {
  mBias: MBias;
  /** By side. */
  masks: Mask[];
  /** The first that was found to be needed, if any. */
  worst?: Mask;
  /** The sites that differ even behind the masks. */
  discordant: Record<'mates' | 'strands', string[]>;
}

function differ(some: readonly Cell[], all: readonly Cell[], copies: number): boolean {
  const { shift, score } = new Contrast().add(total(some), total(all), copies);
  return Math.abs(shift) > DISCORDANT && score > SURE;
}

function discordanceOf(cells: readonly Cell[], copies: number): keyof EndSurvey['discordant'] | undefined {
  const strands = [onStrand(cells, 0), onStrand(cells, 1)];
  if (
    strands.some((own) =>
      differ(
        own.filter(({ side }) => side < 2),
        own,
        copies,
      ),
    )
  )
    return 'mates';
  return differ(strands[0], cells, copies) ? 'strands' : undefined;
}

/** Reads with no fault take one pass over the regions, and each mask another. */
export function surveyEnds(findings: readonly Finding[]): EndSurvey {
  const masks = SIDES.map((_, side): Mask => ({ side, zones: 0, shift: 0 }));
  for (let worst: Mask | undefined; ;) {
    const [bias, search] = [new MBiasTally(), new MaskSearch(masks)];
    const discordant: EndSurvey['discordant'] = { mates: [], strands: [] };
    for (const finding of findings) {
      const [{ target }, sites, copies] = [finding, siteCyclesOf(finding), copiesIn(finding)];
      search.add(sites, target.sites, copies);
      for (const site of sites) {
        bias.add(site);
        // The score is under the root of the calls.
        const between =
          site.cells.length > 1 && site.calls > SURE ** 2 && discordanceOf(search.unmasked(site.cells), copies);
        if (between) discordant[between].push(`${target.chrom}:${site.position} in ${target.name}`);
      }
    }
    const next = search.next();
    if (!next) return { mBias: bias.result(), masks, worst, discordant };
    masks[next.side] = next;
    worst ??= next;
  }
}
