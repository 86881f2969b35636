/** As much of JSON Schema as Zod writes for the API and the lab file. */
export interface Schema {
  type?: string;
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  [limit: string]: unknown;
}

const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

const formsOf = (schema: Schema): Schema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];
const choicesOf = (schema: Schema) => ('const' in schema ? [schema.const] : schema.enum);

/** A form for each choice, since a choice may move from one form to another. */
const alternativesOf = (schema: Schema): Schema[] =>
  formsOf(schema).flatMap<Schema>(
    (form) => choicesOf(form)?.map((choice) => ({ type: form.type, const: choice })) ?? form,
  );

function* lossesOfForm(old: Schema, now: Schema, path: string): Generator<string> {
  if (now.type && now.type !== old.type && !(now.type === 'number' && old.type === 'integer'))
    return yield `${path} no longer takes ${old.type ?? 'all that it took'}`;
  if ('const' in now && now.const !== old.const)
    return yield `${path} no longer takes ${old.const ?? `any ${old.type}`}`;

  // A limit that is absent compares as false.
  for (const limit of LOWER_LIMITS)
    if (Number(now[limit]) > Number(old[limit] ?? -Infinity)) yield `${path} has a higher ${limit}`;
  for (const limit of UPPER_LIMITS)
    if (Number(now[limit]) < Number(old[limit] ?? Infinity)) yield `${path} has a lower ${limit}`;

  for (const key of now.required ?? [])
    if (!old.required?.includes(key)) yield `${path}.${key} is now required`;
  for (const [key, property] of Object.entries(old.properties ?? {}))
    yield* schemaLosses(property, now.properties?.[key], `${path}.${key}`);
  if (old.items) yield* schemaLosses(old.items, now.items ?? {}, `${path}[]`);
  if (typeof old.additionalProperties === 'object') {
    const others = now.additionalProperties ?? true;
    yield* schemaLosses(
      old.additionalProperties,
      others === true ? {} : others || undefined,
      `${path}.*`,
    );
  }
}

/**
 * What `old` accepted and `now` does not, or takes to mean something else.
 * Patterns are not compared: there is no telling which of two is the wider.
 */
export function schemaLosses(old: Schema, now: Schema | undefined, path: string): string[] {
  if (!now) return [`${path} is gone`];
  const losses = alternativesOf(old).flatMap((form) => {
    // One of a list of devices, say, is known by its type.
    const kind = form.properties?.type?.const;
    const name = kind ? `${path}(${kind})` : path;
    const tries = alternativesOf(now)
      .filter((each) => each.properties?.type?.const === kind)
      .map((each) => [...lossesOfForm(form, each, name)]);
    return tries.sort((a, b) => a.length - b.length)[0] ?? `${name} is gone`;
  });
  const isSameDefault = !('default' in old) || old.default === now.default;
  return isSameDefault ? losses : [...losses, `${path} has another default`];
}
