// What the tags of the record say.
import { Flag } from '../layout/bam.js';
import { Strand } from '../layout/planes.js';
import { allocate, byteAt, halfWordAt, wordAt, WordList } from './memory.js';
import * as record from './record.js';
import { Letter, packed } from './text.js';

const enum Rule {
  Mask,
  Top,
  Bottom,
}

const NO_RULE = 255;
const rules = new WordList();
const ruleOfTagAt = allocate(65536);
memory.fill(ruleOfTagAt, <u8>NO_RULE, 65536);

function addRule(tag: string, top: string, bottom: string): void {
  store<u8>(ruleOfTagAt + packed(tag), rules.length);
  rules.push((1 << (8 * top.length)) - 1);
  rules.push(packed(top));
  rules.push(packed(bottom));
}

// Each aligner's tag for the converted strand, with how its value starts on the top and on the bottom strand; `\0` is
// the value's end. Tags of other types under the same names, such as Bowtie 2's XG:i, mean something else.
addRule('XG', 'CT\0', 'GA\0'); // Bismark, DRAGEN
addRule('YD', 'f\0', 'r\0'); // bwa-meth, BISCUIT
addRule('ZS', '+', '-'); // BSMAP
addRule('YS', 'W_', 'C_'); // BSBolt
addRule('XB', 'C\0', 'G\0'); // gemBS
addRule('ZB', 'CT\0', 'GA\0'); // Novoalign
addRule('YZ', '+\0', '-\0'); // HISAT-3N
const BISMARK_RULE = 0;

const UMI = packed('RX');
const READ_GROUP = packed('RG');
const READ_CONVERSION = packed('XR');
/** abismal: whether the read, as sequenced, is rich in T or in A. */
const RICHNESS = packed('CV');
/** SAM tags specification, section 1.7; `Mm` is its draft's spelling. */
const MODIFICATIONS = packed('MM');
const DRAFT_MODIFICATIONS = packed('Mm');

/** `Strand.Top`, `Strand.Bottom`, or -1 where no tag tells. */
export let strand = -1;
/** 1 if the read was sequenced against the reference's direction, 0 if along it, -1 where no tag tells. */
export let reversed = -1;
/** Up to version 3.3, abismal does not turn a reverse read round, as SAM demands. */
export let mayBeAsSequenced = false;
export let hasModifications = false;
export let hasUmi = false;
export let groupAt = 0;
export let groupLength = 0;

/** -1 if the rule does not know the value. */
function strandBy(rule: i32, value: i32): i32 {
  const masked = value & rules.words[rule + Rule.Mask];
  if (masked === rules.words[rule + Rule.Top]) return Strand.Top;
  return masked === rules.words[rule + Rule.Bottom] ? Strand.Bottom : -1;
}

export function read(): void {
  let bestRule = NO_RULE;
  let readConversion = -1;
  let richness = 0;
  hasModifications = hasUmi = false;
  strand = -1;
  groupLength = 0;
  for (let at = record.tagsAt, end = 0; at < record.nextAt; at = end) {
    end = record.skipTag(at);
    const type = byteAt(at + 2);
    if (type !== Letter.Z && type !== Letter.A) continue;
    const code = halfWordAt(at);
    const rule = byteAt(ruleOfTagAt + code);
    const value = type === Letter.Z ? wordAt(at + 3) : byteAt(at + 3);
    if (rule < bestRule) {
      const shown = strandBy(rule, value);
      if (shown < 0) continue;
      strand = shown;
      bestRule = rule;
    } else if (code === READ_GROUP) {
      groupAt = at + 3;
      groupLength = end - at - 4;
    } else if (code === READ_CONVERSION) {
      readConversion = strandBy(BISMARK_RULE, value) === Strand.Top ? Strand.Top : Strand.Bottom;
    } else if (code === RICHNESS) {
      richness = value;
    } else if (code === MODIFICATIONS || code === DRAFT_MODIFICATIONS) {
      hasModifications = true;
    } else if (code === UMI) {
      hasUmi = true;
    }
  }
  const isAbismal = bestRule === NO_RULE && (richness === Letter.T || richness === Letter.A);
  const isReverse = (record.flag & Flag.Reverse) !== 0;
  if (isAbismal) strand = (richness === Letter.A) === isReverse ? Strand.Top : Strand.Bottom;
  mayBeAsSequenced = isAbismal && isReverse;
  // Bismark's 0x10 flag gives the strand of origin for some reads; XR against XG always gives the direction.
  reversed = bestRule === BISMARK_RULE && readConversion >= 0 ? readConversion ^ strand : -1;
}
