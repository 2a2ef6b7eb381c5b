// Most rows go into a page as they stand, or not at all, so they are found without being parsed.
import { StringDecoder } from 'node:string_decoder';
import { DataError } from '../../errors.js';
import { ByteSource } from '../../formats/byte-source.js';
import { unescapeCell } from '../../formats/text/cell.js';
import { splitFields } from '../../formats/text/table.js';
import { LIMITS } from '../../limits.js';

/** The consecutive rows of one region of one sample. */
export interface Group {
  /** The first two cells, as the table spells them, each with its tab. */
  key: string;
  text: string;
  rows: number;
}

const KEY = /(?:(?:"(?:[^"\n]|"")*"|[^\t\n]*)\t){2}/y;

/** Visits each group of a table whose first columns are the sample and the region. */
export function scanGroups(path: string, header: string, visit: (group: Group) => void): Promise<void> {
  const damaged = (): DataError =>
    new DataError(`${path} is damaged, or is from another version of epiresolve. Copy or make it again.`);
  return ByteSource.using(path, async (source) => {
    if ((await source.read(header.length)).toString() !== header) throw damaged();
    const decoder = new StringDecoder();
    let group: Group | undefined;
    let rest = '';
    for await (const piece of source.pieces(2 ** 19)) {
      const text = rest + decoder.write(piece);
      const end = text.lastIndexOf('\n') + 1;
      for (let at = 0; at < end;) {
        if (!group || !hasKey(text, at, group.key)) {
          if (group) visit(group);
          KEY.lastIndex = at;
          if (!KEY.test(text)) throw damaged();
          group = { key: text.slice(at, KEY.lastIndex), text: '', rows: 0 };
        }
        const start = at;
        do {
          at = text.indexOf('\n', at) + 1;
          group.rows++;
        } while (at < end && hasKey(text, at, group.key));
        group.text += text.slice(start, at);
      }
      rest = text.slice(end);
      if (rest.length > LIMITS.lineLength) throw damaged();
    }
    if (rest !== '') throw damaged();
    if (group) visit(group);
  });
}

/** Several times faster than `startsWith`. */
const hasKey = (text: string, at: number, key: string): boolean => text.slice(at, at + key.length) === key;

export function namesOf(key: string): { sample: string; region: string } {
  const [sample, region] = splitFields(key, '\t') ?? [];
  return { sample: unescapeCell(sample), region: unescapeCell(region) };
}

/** A copy that does not keep alive the whole piece of the file from which `text` was cut. */
export const detached = (text: string): string => ` ${text}`.slice(1);
