// What each sample of a sheet is to the assay.
import { DataError, UsageError } from '../base/errors.js';
import { MISSING_CELL, columnNamed, type Sheet, type SheetRow } from '../base/sheet.js';
import { quoted } from '../base/text.js';
import { columnOf } from '../compare/terms.js';
import { checkChoice } from '../options/checks.js';

const ROLES = ['negative', 'positive', 'standard', 'water'] as const;
export type Role = (typeof ROLES)[number] | 'sample';
export type Signal = 'methylated' | 'unmethylated';

export interface RoleOptions {
  /** The column of the sheet that says which samples are `negative`, `positive`, a `standard` or `water`. */
  roles?: string;
  /** What the source is. Default: whatever tells the positives from the negatives, and without positives `methylated`. */
  signal?: Signal;
}

/** `known` is a standard's share of the source. */
export interface Part {
  role: Role;
  known?: number;
}

export interface Roles {
  column: string;
  signal?: Signal;
  /** No signal is put down to a harsher conversion than the negatives had. */
  sameConversion?: boolean;
  bySample: Map<string, Part>;
}

function shareIn(sheet: Sheet, { line, sample, cells }: SheetRow): number {
  const cell = columnNamed(sheet, 'fraction') < 0 ? '' : cells[columnOf(sheet, 'roles', 'fraction')];
  const [, number, percent] = /^(.+?)\s*(%?)$/.exec(cell.replace(',', '.')) ?? [];
  const share = Number(number) / (percent ? 100 : 1);
  if (share >= 0 && share <= 1) return share;
  throw new DataError(
    `${sheet.file}, line ${line}: the standard ${quoted(sample)} has ${cell ? `the fraction ${quoted(cell)}` : 'no fraction'}. ` +
      'Give its share of the source in the column fraction, as in 0.05 or 5%.',
  );
}

/** Undefined without `roles`. */
export function rolesOf(
  sheet: Sheet,
  { roles, signal, sameConversion }: RoleOptions & Pick<Roles, 'sameConversion'>,
): Roles | undefined {
  if (signal !== undefined) {
    checkChoice('signal', signal, ['methylated', 'unmethylated']);
    if (roles === undefined) throw new UsageError('--signal needs --roles.');
  }
  if (roles === undefined) return undefined;
  const column = columnOf(sheet, 'roles', roles);
  const parts = sheet.rows.map((row): [string, Part] => {
    const cell = row.cells[column];
    const role = MISSING_CELL.test(cell)
      ? 'sample'
      : [...ROLES, 'sample' as const].find((each) => each === cell.toLowerCase());
    if (role) return [row.sample, { role, known: role === 'standard' ? shareIn(sheet, row) : undefined }];
    throw new DataError(
      `${sheet.file}, line ${row.line}: ${quoted(cell)} is no role. Write ${ROLES.join(', ')}, or nothing for a sample.`,
    );
  });
  return { column: sheet.titles[column], signal, sameConversion, bySample: new Map(parts) };
}
