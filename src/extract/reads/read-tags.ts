import { Flag, tagCode } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { Strand } from '../settings.js';

/**
 * Each aligner's tag for the converted strand, with how its value starts on the top and on the bottom strand; `\0` is
 * the value's end. Tags of other types under the same names, such as Bowtie 2's XG:i, mean something else.
 */
const STRAND_TAGS = [
  { tag: 'XG', top: 'CT\0', bottom: 'GA\0' }, // Bismark, DRAGEN
  { tag: 'YD', top: 'f\0', bottom: 'r\0' }, // bwa-meth, BISCUIT
  { tag: 'ZS', top: '+', bottom: '-' }, // BSMAP
  { tag: 'YS', top: 'W_', bottom: 'C_' }, // BSBolt
  { tag: 'XB', top: 'C\0', bottom: 'G\0' }, // gemBS
  { tag: 'ZB', top: 'CT\0', bottom: 'GA\0' }, // Novoalign
  { tag: 'YZ', top: '+\0', bottom: '-\0' }, // HISAT-3N
];

const littleEndian = (text: string): number => Buffer.from(text).readUIntLE(0, text.length);
const RULES = STRAND_TAGS.map(({ top, bottom }) => ({
  mask: 256 ** top.length - 1,
  top: littleEndian(top),
  bottom: littleEndian(bottom),
}));
const NO_RULE = RULES.length;
const RULE_OF_TAG = new Uint8Array(65536).fill(NO_RULE);
STRAND_TAGS.forEach(({ tag }, rule) => (RULE_OF_TAG[tagCode(tag)] = rule));

const [CHARACTER, TEXT, A_RICH, T_RICH] = Buffer.from('AZAT');
const UMI = tagCode('RX');
const READ_GROUP = tagCode('RG');
const READ_CONVERSION = tagCode('XR');
/** abismal: whether the read, as sequenced, is rich in T or in A. */
const RICHNESS = tagCode('CV');
/** SAM tags specification, section 1.7; `Mm` is its draft's spelling. */
const [MODIFICATIONS, DRAFT_MODIFICATIONS] = [tagCode('MM'), tagCode('Mm')];

/** What the tags of one record say. */
export class ReadTags {
  /** `Strand.Top`, `Strand.Bottom`, or -1 where no tag tells. */
  strand = -1;
  /** 1 if the read was sequenced against the reference's direction, 0 if along it, -1 where no tag tells. */
  reversed = -1;
  /** Up to version 3.3, abismal does not turn a reverse read round, as SAM demands. */
  mayBeAsSequenced = false;
  hasModifications = false;
  hasUmi = false;
  groupAt = 0;
  groupLength = 0;

  read(record: RecordCursor): void {
    const { view, bytes, next } = record;
    let bestRule = NO_RULE;
    let readConversion = -1;
    let richness = 0;
    this.hasModifications = this.hasUmi = false;
    this.strand = -1;
    this.groupLength = 0;
    for (let at = record.tagsAt, end; at < next; at = end) {
      end = record.skipTag(at);
      const type = bytes[at + 2];
      if (type !== TEXT && type !== CHARACTER) continue;
      const code = view.getUint16(at, true);
      const rule = RULE_OF_TAG[code];
      const value = type === TEXT ? view.getInt32(at + 3, true) : bytes[at + 3];
      if (rule < bestRule) {
        const { mask, top, bottom } = RULES[rule];
        if ((value & mask) !== top && (value & mask) !== bottom) continue;
        this.strand = (value & mask) === top ? Strand.Top : Strand.Bottom;
        bestRule = rule;
      } else if (code === READ_GROUP) {
        this.groupAt = at + 3;
        this.groupLength = end - at - 4;
      } else if (code === READ_CONVERSION) {
        readConversion = (value & RULES[0].mask) === RULES[0].top ? Strand.Top : Strand.Bottom;
      } else if (code === RICHNESS) {
        richness = value;
      } else if (code === MODIFICATIONS || code === DRAFT_MODIFICATIONS) {
        this.hasModifications = true;
      } else if (code === UMI) {
        this.hasUmi = true;
      }
    }
    const isAbismal = bestRule === NO_RULE && (richness === T_RICH || richness === A_RICH);
    const isReverse = (record.flag & Flag.Reverse) !== 0;
    if (isAbismal) this.strand = (richness === A_RICH) === isReverse ? Strand.Top : Strand.Bottom;
    this.mayBeAsSequenced = isAbismal && isReverse;
    // Bismark's 0x10 flag gives the strand of origin for some reads; XR against XG always gives the direction.
    this.reversed = bestRule === 0 && readConversion >= 0 ? readConversion ^ this.strand : -1;
  }
}
