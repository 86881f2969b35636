import type { Breakpoint } from '../../../shared/api/debug';
import { messageOf } from '../../../shared/errors';
import type { Evaluator } from './evaluate';
import { Formatter, ROOM } from './format';
import { printfText } from './printf';

export const isLogpoint = ({ logMessage, printf }: Breakpoint): boolean => !!(logMessage ?? printf);

async function valueText(expression: string, evaluator: Evaluator): Promise<string> {
  const value = await evaluator.fetched(await evaluator.evaluate(expression));
  return new Formatter(evaluator.scope, ROOM.full).format(value);
}

/** What a logpoint shows. A failure is told in the text, since a logpoint never stops the program. */
export async function logText(
  { id, logMessage = '', printf }: Breakpoint,
  evaluator: Evaluator,
): Promise<string> {
  if (printf) {
    return printfText(printf, evaluator).catch(
      (error: unknown) => `Dprintf ${id} failed: ${messageOf(error)}\n`,
    );
  }
  let text = '';
  for (const [index, part] of logMessage.split(/\{([^{}]+)\}/).entries()) {
    text +=
      index % 2 === 0
        ? part
        : await valueText(part, evaluator).catch((error: unknown) => `<${messageOf(error)}>`);
  }
  return `${text}\n`;
}
