/**
 * Prints docs/api.md. Names and parameters come from the API's tables as they run; descriptions and
 * types are read from the tables' source, since neither is left at run time.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';
import { z } from 'zod';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import type { Signature } from '../src/shared/api/define';
import { FEEDS, METHODS } from '../src/shared/api/table';

const SHARED = join(PACKAGE_ROOT, 'src/shared');

interface Row {
  description: string;
  result: string;
}

const rows = new Map<string, Row>();
const declarations = new Map<string, ts.InterfaceDeclaration | ts.TypeAliasDeclaration>();

function commentOf(node: ts.Node): string {
  const [doc] = ts.getJSDocCommentsAndTags(node);
  return (ts.getTextOfJSDocComment(doc?.comment) ?? '').replace(/\s+/g, ' ');
}

/** On one line, without comments or the name of its module. */
function textOf(node: ts.Node): string {
  const printer = ts.createPrinter({ removeComments: true });
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text
    .replace(/\s+/g, ' ')
    .replace(/\bview\./g, '')
    .replace(/;( }|$)/g, '$1');
}

/** Finds the rows, `name: takes(...).gives<Result>()`, and the types that they may name. */
function collect(node: ts.Node): void {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
    declarations.set(node.name.text, node);
  } else if (ts.isPropertyAssignment(node) && node.initializer.getText().startsWith('takes(')) {
    const [result] = (node.initializer as ts.CallExpression).typeArguments ?? [];
    const name = node.name.getText().replaceAll("'", '');
    rows.set(name, { description: commentOf(node), result: result ? textOf(result) : '' });
  }
  ts.forEachChild(node, collect);
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** An object within a parameter is shown by its keys alone. */
function typeOf(schema: JsonSchema): string {
  if (schema.enum) return schema.enum.map((value) => `'${value}'`).join(' | ');
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' | ');
  if (schema.type === 'array') return `${typeOf(schema.items as JsonSchema)}[]`;
  if (schema.properties) return `{ ${Object.keys(schema.properties).join(', ')} }`;
  if (schema.type === 'object')
    return `Record<string, ${typeOf(schema.additionalProperties as JsonSchema)}>`;
  if (schema.$ref) return 'JSON';
  // Bytes are the one kind of value that JSON Schema cannot describe.
  return schema.type === 'integer' ? 'number' : String(schema.type ?? 'Uint8Array');
}

const code = (text: string): string => `\`${text}\``;

function parametersOf({ params }: Signature): string {
  const { properties = {}, required = [] } = z.toJSONSchema(params, { unrepresentable: 'any' });
  const each = Object.entries(properties).map(([name, schema]) => {
    const type = typeOf(schema as JsonSchema);
    return code(
      `${name}${required.includes(name) ? '' : '?'}${type === 'string' ? '' : `: ${type}`}`,
    );
  });
  return each.join(', ');
}

function entriesOf(table: Record<string, Signature>, verb: string): string[] {
  return Object.entries(table).map(([name, signature]) => {
    const { description, result } = rows.get(name)!;
    if (!description) throw new Error(`"${name}" needs a comment in its table.`);
    const parameters = parametersOf(signature);
    const sentences = [
      description,
      parameters && `Takes ${parameters}.`,
      result && `${verb} ${code(result)}.`,
    ];
    return `- **${code(name)}** ${sentences.filter(Boolean).join(' ')}`;
  });
}

/** Each type that a result names, and each that those name in turn. */
function typesUsed(): string[] {
  const named = (text: string): string[] =>
    (text.match(/\b[A-Z]\w+/g) ?? []).filter((name) => declarations.has(name));
  const names = new Set([...rows.values()].flatMap(({ result }) => named(result)));
  const definitions: string[] = [];
  for (const name of names) {
    const text = textOf(declarations.get(name)!).replace(/^(export )?(interface|type) /, '');
    for (const other of named(text)) names.add(other);
    // Those made from a schema or a list are spelt out where the manual describes them.
    if (!text.includes('typeof ')) definitions.push(`- \`${text}\``);
  }
  return definitions.sort();
}

for (const name of readdirSync(SHARED, { recursive: true, encoding: 'utf8' })) {
  if (!name.endsWith('.ts')) continue;
  const text = readFileSync(join(SHARED, name), 'utf8');
  collect(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
}

const page = `# The lab API

Every method and feed, made from the tables in \`src/shared/api/\` by \`npm run docs:api\`.
[Scripting](scripting.md) shows how to use them.

A parameter is a string unless its type is given, and \`?\` marks one that may be left out.
\`satellite\` is a name in the lab. A path starts at the project's folder, and has \`/\` between its
parts. The keys of \`project\` and \`entry\` are those of the [lab file](lab-file.md).

## Methods

${entriesOf(METHODS, 'Gives').join('\n')}

## Feeds

${entriesOf(FEEDS, 'Sends').join('\n')}

## Types

The npm package's declarations have these too, with comments on their fields.

${typesUsed().join('\n')}
`;

process.stdout.write(await format(page, { parser: 'markdown' }));
