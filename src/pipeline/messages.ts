import type { Messages } from '../errors.js';

/** Gathers messages for the record of a run. */
export class MessageLog implements Messages {
  readonly warnings: string[] = [];
  readonly notices: string[] = [];

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  notice(message: string): void {
    if (!this.notices.includes(message)) this.notices.push(message);
  }
}

/** `described`, with `warnings` before its own. */
export const withWarnings = <T extends { warnings: string[] }>(described: T, warnings: readonly string[]): T => ({
  ...described,
  warnings: [...new Set([...warnings, ...described.warnings])],
});
