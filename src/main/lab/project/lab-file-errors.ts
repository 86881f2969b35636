/** Says where a lab file is wrong, and how to mend it. */
import * as json from 'jsonc-parser';
import type { z } from 'zod';
import type { Diagnostic } from '../../../shared/diagnostic';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { LAB_FILE_NAME, LAB_FILE_VERSION } from '../../../shared/lab-file';
import { printable, printableInPlace } from '../../../shared/printable';

const MAX_NESTING = 32;

/** A mistake in the lab file, with its place. */
export class LabFileError extends UserError {
  readonly diagnostic: Diagnostic;

  constructor(text: string, offset: number, message: string) {
    const before = text.slice(0, offset).split('\n');
    const [line, column] = [before.length, before[before.length - 1].length + 1];
    const sourceLine = text.split('\n', line)[line - 1].slice(0, 200);
    const caret = sourceLine.slice(0, column - 1).replace(/[^\t]/g, ' ') + '^';
    super(
      `${LAB_FILE_NAME}:${line}:${column}: ${printable(message)}\n${printableInPlace(sourceLine)}\n${caret}`,
      EXIT_BAD_USAGE,
    );
    this.diagnostic = { severity: 'error', message, file: LAB_FILE_NAME, line, column, sourceLine };
  }
}

const SYNTAX_ADVICE: Record<string, string> = {
  InvalidSymbol: 'this is not JSON: names and text go in plain "double quotes"',
  PropertyNameExpected: 'expected a name in "double quotes"',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the last }',
  UnexpectedEndOfString: 'this text has no closing quote',
  InvalidEscapeCharacter: 'a backslash must be written twice',
};

/** Checks what the schema cannot see, before any tree is built. */
export function checkSyntax(text: string): void {
  const open: Set<string>[] = [];
  const enter = (offset: number): void => {
    if (open.push(new Set()) <= MAX_NESTING) return;
    throw new LabFileError(text, offset, `nested more than ${MAX_NESTING} deep`);
  };
  const leave = (): void => void open.pop();
  const visitor: json.JSONVisitor = {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onObjectProperty(name, offset) {
      const names = open[open.length - 1];
      if (names.has(name)) throw new LabFileError(text, offset, `"${name}" is given twice`);
      names.add(name);
    },
    onError(code, offset) {
      const advice = SYNTAX_ADVICE[json.printParseErrorCode(code)] ?? 'this is not valid JSON';
      throw new LabFileError(text, offset, advice);
    },
  };
  json.visit(text, visitor, { allowTrailingComma: true });
}

export function errorFor(text: string, tree: json.Node, issue: z.core.$ZodIssue): LabFileError {
  const path = issue.path as json.JSONPath;
  const where = path.length > 0 ? `${path.join('.')}: ` : '';
  const keyAt = (keyPath: json.JSONPath): number =>
    json.findNodeAtLocation(tree, keyPath)?.parent?.offset ?? 0;
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const message = `${where}"${key}" is not a setting; docs/lab-file.md lists them`;
    return new LabFileError(text, keyAt([...path, key]), message);
  }
  if (issue.code === 'invalid_key') {
    return new LabFileError(text, keyAt(path), where + issue.issues[0].message);
  }
  const node = json.findNodeAtLocation(tree, path);
  if (path.join() === 'version') {
    const message =
      node?.value > LAB_FILE_VERSION
        ? `this file is version ${node?.value}, from a newer SPS; update SPS to open it`
        : `expected "version": ${LAB_FILE_VERSION}`;
    return new LabFileError(text, node?.offset ?? 0, message);
  }
  const { offset } = node ?? json.findNodeAtLocation(tree, path.slice(0, -1)) ?? tree;
  return new LabFileError(text, offset, where + issue.message.replace(/^Invalid \w+: /, ''));
}
