// What holds for a search for rare molecules.
import { counted, percent } from '../../base/text.js';
import { few, type Entries, type Regions, type Samples } from '../entry.js';

export const DETECTION_MESSAGES = {
  no_marker: {
    level: 'warning',
    isGrave: true,
    say: () => 'No region tells the source from the negatives, so there are no fractions.',
    remedy: ['Check the roles, and which way the source differs.'],
    about:
      'In no region do the levels of the positives stand out from those of the negatives. Without positives, the negatives are already in the class that `--signal` names.',
  },
  few_negatives: {
    level: 'warning',
    say: ({ count, least }: { count: number; least: number }) =>
      `Fractions have no p-values or limits: that takes ${least} negatives, and there ${count === 1 ? 'is' : 'are'} ${count}.`,
    about: 'The test must know how negatives differ from each other. With none, the fractions include any background.',
  },
  water_has_reads: {
    level: 'warning',
    isGrave: true,
    say: ({ samples, fragments }: Samples & { fragments: number }) =>
      `Water has ${counted(fragments, 'fragment')} of the amplicons: ${few(samples)}.`,
    remedy: ['Distrust faint signals.'],
    about:
      'Reads in a control without DNA come from contamination or index hopping, which can reach any sample of the run.',
  },
  hopping: {
    level: 'warning',
    say: ({ samples, rate }: Samples & { rate: number }) =>
      `The signal of ${few(samples)} is no more than ${percent(rate)} index hopping from the strong samples would give.`,
    remedy: ['Negatives of the same run rule that out.'],
    about:
      'All samples of the sheet are taken to share a sequencing run. The test allows for hopping only if the negatives were in it too, at a like depth. Unique dual indexes prevent it.',
  },
  hopping_in_negatives: {
    level: 'warning',
    say: ({ background, rate }: { background: number; rate: number }) =>
      `The negatives show ${percent(background)} of the source, which ${percent(rate)} index hopping from the strong samples could give.`,
    remedy: ['It is subtracted, and raises the limits.'],
    about:
      'The background of the negatives may be their own, or reads that got the wrong index. A sample with fewer reads than they have would get more of those. Sequence strong samples apart, or use unique dual indexes.',
  },
  negative_detected: {
    level: 'warning',
    say: ({ samples }: Samples) => `The source is detected in the negative ${few(samples)}.`,
    remedy: ['Check its role.'],
    about:
      'A negative stands out from the others. It widens what counts as background, so the limits of all samples rise.',
  },
  regions_disagree: {
    level: 'warning',
    say: ({ samples }: Samples) => `The regions disagree on the fraction of ${few(samples)}, so it is only an average.`,
    remedy: ['See detections.tsv.'],
    about:
      'The molecules come from something other than the positive, such as a tumour that has only some of its markers; or PCR bias is strong and differs between regions.',
  },
  copies_detected: {
    level: 'warning',
    say: ({ samples }: Samples) => `The source is detected in ${few(samples)}, whose PCR copies count as molecules.`,
    remedy: ['Give {--molecules} if you know it.'],
    about:
      'Where the number of molecules is unknown, the copies of a single one can pass for a signal, and intervals are too narrow.',
  },
  standards_off: {
    level: 'warning',
    say: ({ samples }: Samples) =>
      `The standards ${few(samples)} are far from their known shares, so other fractions may be too.`,
    remedy: ['Check the column fraction, where 1 means 100%, and the bias in assay.tsv.'],
    about:
      'A standard was mixed or entered wrongly, the positive is not what it was mixed from, or PCR bias is left uncorrected. Correcting that takes three different mixes that agree.',
  },
  source_assumed: {
    level: 'notice',
    say: () => 'There is no positive, so a fraction is that of a class of molecules.',
    about: "Molecules of the source that are not in the class are missed, so the source's own share may be larger.",
  },
  regions_not_markers: {
    level: 'notice',
    say: ({ regions }: Regions) =>
      `The source cannot be told from the negatives in ${few(regions)}, which the fractions leave out.`,
    about: 'The levels of source and negatives are too alike there, or one of the two has no estimate.',
  },
  bias_corrected: {
    level: 'notice',
    say: ({ regions }: Regions) => `Fractions are corrected for PCR bias in ${few(regions)}.`,
    remedy: ['See assay.tsv.'],
    about:
      'Standards that were left out came nearer their known shares with the correction. No other table is corrected.',
  },
} satisfies Entries;
