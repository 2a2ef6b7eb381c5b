// What is asked of a cohort, from its sheet and the options.
import { columnNamed, groupsIn, type Sheet } from '../../base/sheet.js';
import { designOf, type Design, type DesignOptions } from '../../compare/design.js';
import type { RoleOptions, Roles } from '../../detect/roles.js';
import type { Message, MessageLog } from '../../messages/message.js';
import type { OptionTypes } from '../../options/option-types.js';

export interface Plan {
  sheet?: Sheet;
  design?: Design;
  roles?: Roles;
  /** What was said of the sheet. The analysis adds its own. */
  messages?: MessageLog;
  unknownOptions?: Message[];
}

export type PlanOptions = DesignOptions & RoleOptions;

export const PLAN_TYPES: OptionTypes<PlanOptions> = {
  by: 'a string',
  baseline: 'a string',
  trend: 'a string',
  sameConversion: 'true or false',
  pair: 'a string',
  covariate: 'an array of strings',
  roles: 'a string',
  signal: 'a string',
};

/** Groups are compared if the sheet has some, an option is about them, or one `mustAsk` something and has no roles. */
export function planOf(
  sheet: Sheet,
  roles: Roles | undefined,
  options: DesignOptions,
  messages: MessageLog,
  mustAsk = false,
): Plan {
  const { by, baseline, trend, pair, covariate, sameConversion } = options;
  const wantsComparison =
    [by, baseline, trend, pair, covariate, !roles && (mustAsk || sameConversion)].some(Boolean) ||
    new Set(groupsIn(sheet, columnNamed(sheet, 'group')).values()).size > 1;
  if (!wantsComparison && !roles) messages.add('nothing_compared', { file: sheet.file });
  return { sheet, design: wantsComparison ? designOf(sheet, options, messages) : undefined, roles, messages };
}
