// SAM alignment lines: SAM specification, sections 1.4 and 1.5.
import { quoted } from '../../base/text.js';
import type { Alignment } from './encode.js';
import { RecordFault } from './record.js';

const MAX_POSITION = 2 ** 31 - 1;
const TAG = /^[A-Za-z][A-Za-z0-9]:(A:[!-~]$|[ZHifB]:)/;

function integer(text: string, field: string, least: number, most: number): number {
  const value = Number(text);
  if (!/^[-+]?\d+$/.test(text) || value < least || value > most) {
    throw new RecordFault(`its ${field} is ${quoted(text)}, not a whole number from ${least} to ${most}`);
  }
  return value;
}

function phredScores(text: string, length: number): Uint8Array {
  if (text.length !== length) throw new RecordFault(`it has ${length} bases but ${text.length} qualities`);
  if (/[^!-~]/.test(text)) throw new RecordFault('its QUAL holds a character that is no quality');
  const scores = Buffer.from(text, 'latin1');
  for (let index = 0; index < length; index++) scores[index] -= 33;
  return scores;
}

/** Parses one line. Of its tags, only text and a CIGAR in CG are kept: no other kind is ever read. */
export function parseSamLine(line: string, contigIndexes: ReadonlyMap<string, number>): Alignment {
  const fields = line.split('\t');
  if (fields.length < 11) throw new RecordFault(`it has ${fields.length} tab-separated fields, not 11 or more`);
  const contigIndex = (name: string): number => {
    const index = name === '*' ? -1 : contigIndexes.get(name);
    if (index === undefined) throw new RecordFault(`it names the contig ${quoted(name)}, which the header lacks`);
    return index;
  };
  const contig = contigIndex(fields[2]);
  const bases = fields[9] === '*' ? '' : fields[9];
  if (/[^A-Za-z=.]/.test(bases)) throw new RecordFault('its SEQ holds a character that is no base');
  const tags = fields.slice(11).filter((tag) => {
    if (tag !== '' && (!TAG.test(tag) || tag.includes('\0'))) throw new RecordFault(`${quoted(tag)} is not a tag`);
    return tag[3] === 'Z' || tag[3] === 'A' || tag.startsWith('CG:B:I');
  });
  return {
    name: fields[0],
    flag: integer(fields[1], 'FLAG', 0, 0xffff),
    contig,
    start: integer(fields[3], 'POS', 0, MAX_POSITION) - 1,
    mappingQuality: integer(fields[4], 'MAPQ', 0, 255),
    cigar: fields[5],
    mateContig: fields[6] === '=' ? contig : contigIndex(fields[6]),
    mateStart: integer(fields[7], 'PNEXT', 0, MAX_POSITION) - 1,
    templateLength: integer(fields[8], 'TLEN', -MAX_POSITION, MAX_POSITION),
    bases,
    qualities: fields[10] === '*' ? undefined : phredScores(fields[10], bases.length),
    tags,
  };
}
