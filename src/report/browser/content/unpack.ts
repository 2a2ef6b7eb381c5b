import { splitFields } from '../../../formats/text/table.js';
import type { Columns, RowOf, Table } from '../../../output/table.js';
import type { Packed, Span } from '../../content.js';

function inflate(block: string): Promise<ArrayBuffer> {
  const characters = atob(block);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer();
}

export async function unpack(packed: Packed): Promise<Uint8Array> {
  return new Uint8Array(await new Blob(await Promise.all(packed.map(inflate))).arrayBuffer());
}

const textOf = (bytes: Uint8Array): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

export const unpackText = async (packed: Packed): Promise<string> => textOf(await unpack(packed));

export const cut = (bytes: Uint8Array, span: Span | undefined): string => (span ? textOf(bytes.subarray(...span)) : '');

export function parseRows<C extends Columns>(text: string, table: Table<C>): RowOf<C>[] {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => {
      const fields = splitFields(line, '\t') ?? [];
      const row = fields.length === table.names.length ? table.parse(fields) : 'number of columns';
      if (typeof row === 'string') throw new Error(`A row of ${table.suffix} is damaged: its ${row} is not valid.`);
      return row;
    });
}
