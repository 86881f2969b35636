import { z } from 'zod';
import type { Signature } from '../../../src/shared/api/define';
import type { Schema } from './schema-losses';

/** What each method or feed of a table takes. JSON has no bytes, so those come out as anything. */
export function parameterSchemas(table: Record<string, Signature>): Record<string, Schema> {
  return Object.fromEntries(
    Object.entries(table).map(([name, { params }]) => [
      name,
      z.toJSONSchema(params, { io: 'input', unrepresentable: 'any' }) as Schema,
    ]),
  );
}
