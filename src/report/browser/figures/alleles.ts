import * as Plot from '@observablehq/plot';
import { counted } from '../../../base/text.js';
import { CLASSES } from '../../../estimate/classes.js';
import type { AlleleView } from '../../content.js';
import { formatPercent, present } from '../format.js';
import { COLOURS, ordinalAxis, plot, type Figure, type Surface } from './figure.js';
import { STATE_LEGEND, ownSites, patternMarks } from './pattern-marks.js';
import { subjectOf } from './region-text.js';

const ROW_HEIGHT = 22;
const MARGINS = { marginTop: 26, marginLeft: 14, marginRight: 52, marginBottom: 38 };

function allelePlot(
  surface: Surface,
  heading: string,
  patterns: AlleleView['patterns'][number],
  rows: number,
): SVGSVGElement {
  const spelt = patterns.map(({ pattern }) => ownSites(pattern));
  const sites = spelt.at(0)?.length ?? 1;
  const length = surface.width - MARGINS.marginLeft - MARGINS.marginRight;
  const labels = { frameAnchor: 'right', textAnchor: 'end', dx: MARGINS.marginRight - 8 } as const;
  return plot(surface, {
    ...MARGINS,
    height: MARGINS.marginTop + MARGINS.marginBottom + rows * ROW_HEIGHT,
    x: ordinalAxis('CpG', sites, length),
    y: { axis: null, domain: [rows + 0.5, 0.5] },
    marks: [
      Plot.text([heading], { frameAnchor: 'top-left', dy: -18, fontWeight: 600, fill: COLOURS.ink }),
      ...patternMarks(spelt, 'x', Math.min(7, (0.42 * length) / sites)),
      Plot.text(
        patterns.map(({ frequency }) => formatPercent(frequency)),
        { ...labels, y: (_, at: number) => at + 1, text: (label: string) => label },
      ),
    ],
  });
}

export function alleleFigure({ row, patterns }: AlleleView): Figure {
  const alleles = [
    { base: row.ref, level: row.ref_methylation, fragments: row.ref_fragments, resolution: row.ref_resolution },
    { base: row.alt, level: row.alt_methylation, fragments: row.alt_fragments, resolution: row.alt_resolution },
  ];
  const [difference, low, high] = [row.difference, row.difference_low, row.difference_high].map((value) =>
    (100 * value).toFixed(1),
  );
  return {
    name: `alleles-${row.position}${row.alt}`,
    title: `Alleles at ${row.chrom}:${row.position} ${row.ref}>${row.alt}`,
    subject: subjectOf(row),
    legend: STATE_LEGEND,
    notes: present([
      `${row.alt} less ${row.ref}: ${difference} points of methylation (95% interval ${low} to ${high}), q = ${row.q.toPrecision(2)}.`,
      `${alleles.map(({ base, fragments }) => `${counted(fragments, 'fragment')} show ${base}`).join(', and ')}.`,
      ...(['ref', 'alt'] as const).map(
        (side) =>
          row[`${side}_mixed_share`] >= 0 &&
          `Molecules with ${row[side]}: ${CLASSES.map((kind) => `${formatPercent(row[`${side}_${kind}_share`])} ${kind}`).join(', ')}.`,
      ),
      ...alleles.map(
        ({ base, resolution }) =>
          resolution === 'diffuse' && `${base} is diffuse, so its frequencies are estimated, not denoised.`,
      ),
      ...alleles.map(
        ({ base, resolution }) =>
          resolution === 'sites' && `The fragments do not phase ${base}, so it has no patterns.`,
      ),
    ]),
    draw({ document, width }) {
      const rows = Math.max(1, ...patterns.map(({ length }) => length));
      const half = { document, width: Math.floor(width / 2) };
      return [
        alleles.map(({ base, level }, at) =>
          allelePlot(half, `${base}: ${formatPercent(level)} methylated`, patterns[at], rows),
        ),
      ];
    },
  };
}
