import * as json from 'jsonc-parser';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Diagnostic } from '../../../shared/diagnostic';
import { UserError } from '../../../shared/errors';
import {
  LAB_FILE_NAME,
  LAB_FILE_VERSION,
  labFileSchema,
  type LabFile,
  type SatelliteEntry,
} from '../../../shared/lab-file';
import { writeAtomically } from '../../host/atomic';
import { writeFailure } from '../../host/output';
import { decodeSource, encodeSource, type SourceText } from '../../host/source-text';
import { deviceKinds } from '../../sim/rack/catalog';
import { DeviceMistake, entrySchemaOf, planDevices } from '../../sim/rack/plan';
import { FlagMistake, parseFlags } from '../build/cc-flags';
import { linkChoiceOf } from '../satellite/power-up';
import { specOf } from '../satellite/spec';
import { checkSyntax, errorFor, LabFileError } from './lab-file-errors';

const MAX_BYTES = 1 << 20;
const EMPTY_TEXT = `{\n  "version": ${LAB_FILE_VERSION}\n}\n`;

/** The schema knows only that each device has a type. The device's own file knows the rest. */
function deviceIssueOf([name, entry]: [string, SatelliteEntry]): z.core.$ZodIssue | undefined {
  if (!entry.devices?.length) return undefined;
  const issue = (message: string, ...rest: PropertyKey[]): z.core.$ZodIssue => ({
    code: 'custom',
    path: ['satellites', name, 'devices', ...rest],
    message,
  });
  if (entry.address) return issue('only a simulated satellite has these. Remove them or "address"');
  try {
    planDevices(entry.devices, linkChoiceOf(specOf(entry)));
  } catch (error) {
    if (error instanceof DeviceMistake) return issue(error.advice, ...error.path);
    // An impossible link is reported when its satellite starts.
    if (!(error instanceof UserError)) throw error;
  }
  return undefined;
}

/** The compiler's own parser knows which flags there are. */
function flagIssueOf({ project }: LabFile): z.core.$ZodIssue | undefined {
  try {
    parseFlags(project?.flags ?? []);
    return undefined;
  } catch (error) {
    if (!(error instanceof FlagMistake)) throw error;
    return { code: 'custom', path: ['project', 'flags', error.index], message: error.message };
  }
}

/** The lab file's JSON Schema, with the settings of every kind of device. */
export function labFileJsonSchema(): object {
  const schemaOf = (schema: z.ZodType): object => ({
    ...z.toJSONSchema(schema, { io: 'input' }),
    $schema: undefined,
  });
  const oneOf = [...deviceKinds()].map(([type, kind]) => schemaOf(entrySchemaOf(type, kind)));
  return z.toJSONSchema(labFileSchema, {
    override({ path, jsonSchema }) {
      if (path.at(-1) === 'devices') jsonSchema.items = { oneOf } as typeof jsonSchema;
    },
  });
}

/** Throws a `LabFileError` at the first mistake. Comments and trailing commas are allowed. */
export function parseLabFile(text: string): LabFile {
  checkSyntax(text);
  const tree = json.parseTree(text, [], { allowTrailingComma: true })!;
  const result = labFileSchema.safeParse(json.getNodeValue(tree));
  if (!result.success) throw errorFor(text, tree, result.error.issues[0]);
  const issue =
    flagIssueOf(result.data) ??
    Object.entries(result.data.satellites ?? {})
      .map(deviceIssueOf)
      .find(Boolean);
  if (issue) throw errorFor(text, tree, issue);
  return result.data;
}

/** The first mistake, if there is one, for an editor to show. */
export function checkLabFile(text: string): Diagnostic[] {
  try {
    parseLabFile(text);
    return [];
  } catch (error) {
    if (error instanceof LabFileError) return [error.diagnostic];
    throw error;
  }
}

function readText(folder: string): SourceText {
  const path = join(folder, LAB_FILE_NAME);
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) return decodeSource(Buffer.from(EMPTY_TEXT));
  if (!status.isFile() || status.size > MAX_BYTES) {
    throw new LabFileError('', 0, 'a lab file is a plain file of at most 1 MB');
  }
  return decodeSource(readFileSync(path));
}

/** A folder with no lab file has an empty one. */
export function readLabFile(folder: string): LabFile {
  return parseLabFile(readText(folder).text);
}

/** A place in the lab file and its new value; `undefined` removes it. */
export type LabFileChange = [path: string[], value: unknown];

/** Keeps the file's comments, layout and encoding. A file with a mistake is left as it is. */
export function changeLabFile(folder: string, changes: LabFileChange[]): LabFile {
  const { text, ...format } = readText(folder);
  parseLabFile(text);
  const formattingOptions = { insertSpaces: !/^\t/m.test(text), tabSize: 2, eol: '\n' };
  const changed = changes.reduce(
    (old, [path, value]) =>
      json.applyEdits(old, json.modify(old, path, value, { formattingOptions })),
    text,
  );
  const lab = parseLabFile(changed);
  try {
    writeAtomically(join(folder, LAB_FILE_NAME), encodeSource(changed, format));
  } catch (error) {
    throw writeFailure(LAB_FILE_NAME, error);
  }
  return lab;
}
