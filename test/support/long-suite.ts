/** What the long suites that are scripts have in common. */
import { UserError } from '../../src/shared/errors';

/** Exits with 0 only if `suite` returns true, so that one which stops early has failed. */
export async function runSuite(suite: () => boolean | Promise<boolean>): Promise<void> {
  process.exitCode = 1;
  try {
    if (await suite()) process.exitCode = 0;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    console.error(error.message);
  }
}

/** A count of 0, or one that is no number, would give a run that checks nothing. */
export function positiveInteger(what: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new UserError(`${what} must be a whole number above 0, not "${text}".`);
}
