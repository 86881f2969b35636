/** The shape of a DebugUnit, checked once so that a damaged file is refused as a whole. */
import { z } from 'zod';
import { COMPUTED_OPS } from '../../toolchain/debug-info';

const whole = z.number().int();
const count = whole.nonnegative();
/** The linker leaves null for the address of whatever it drops. */
const address = whole.nullable();
const register = count.max(7);
const name = z.string();
const range = { start: address, end: address };

const kind = (kinds: string[], shape: z.ZodRawShape): z.ZodObject =>
  z.object({ kind: z.literal(kinds), ...shape });

const member = z.object({
  name,
  type: whole,
  offset: count,
  bits: z.object({ offset: count, width: count.max(64) }).optional(),
});

const size = count.max(8);
const type = z.discriminatedUnion('kind', [
  kind(['void'], {}),
  kind(['integer', 'float'], { name, size }),
  kind(['enum'], { name, size, values: z.array(z.tuple([name, whole])) }),
  kind(['pointer'], { to: whole }),
  kind(['array'], { of: whole, length: count.optional() }),
  kind(['struct', 'union'], { name, size: count, members: z.array(member).optional() }),
  kind(['function'], { returns: whole, parameters: z.array(whole) }),
]);

const inMemory = [kind(['static'], { address }), kind(['frame'], { offset: whole })] as const;
const inner = z.lazy(() => place);
const place: z.ZodType = z.discriminatedUnion('kind', [
  ...inMemory,
  kind(['register'], { registers: z.array(register) }),
  kind(['accumulator'], { accumulator: register }),
  kind(['constant'], { value: z.number() }),
  kind(['address'], { of: z.discriminatedUnion('kind', inMemory) }),
  kind(['pieces'], { pieces: z.array(z.tuple([count, size, inner])) }),
  kind(['computed'], {
    op: z.literal(COMPUTED_OPS),
    size,
    operands: z.array(z.tuple([z.literal([2, 4, 8]), inner])).min(1),
  }),
]);

const variables = z.array(
  z.object({
    name,
    type: whole,
    place: place.optional(),
    ranges: z.array(z.object({ ...range, place })).optional(),
  }),
);

const scope: z.ZodType = z.object({
  ranges: z.array(z.object(range)),
  variables,
  scopes: z.array(z.lazy(() => scope)),
});

const unwindRow = z.object({
  address,
  register,
  offset: whole,
  saved: z.array(z.tuple([whole, whole])),
});

const cFunction = z.object({
  ...range,
  name,
  body: address,
  lines: z.array(z.tuple([address, count, count])),
  unwind: z.array(unwindRow),
  parameters: variables.optional(),
  scope: scope.optional(),
});

export const UNIT_SHAPE = z.object({
  types: z.array(type),
  globals: variables,
  functions: z.array(cFunction),
});

export const LEFT_OUT_SHAPE = z.array(z.tuple([name, z.array(count.nullable())])).optional();
