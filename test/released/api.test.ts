import { describe, expect, test } from 'vitest';
import { FEEDS, METHODS } from '../../src/shared/api/table';
import { parameterSchemas } from './support/api-schemas';
import { v1Json } from './support/fixtures';
import { schemaLosses, type Schema } from './support/schema-losses';
import { testSources } from './support/test-sources';

describe.each([
  ['method', METHODS, 'names/methods.json'],
  ['feed', FEEDS, 'names/feeds.json'],
])('each %s', (_, table, list) => {
  test('of version 1 is there, and takes what it took', () => {
    const today = parameterSchemas(table);
    const losses = Object.entries<Schema>(v1Json(list)).flatMap(([name, schema]) =>
      schemaLosses(schema, today[name], name),
    );
    expect(losses).toEqual([]);
  });

  // This finds one that was forgotten. It cannot tell how well one is tested.
  test('is named in a test, with parameters after it', () => {
    const sources = testSources();
    const isNamed = (name: string) => new RegExp(`'${name}',\\s+[{\\w]`).test(sources);
    expect(Object.keys(table).filter((name) => !isNamed(name))).toEqual([]);
  });
});
