import type { Breakpoint } from '../../../shared/api/debug';
import { UserError } from '../../../shared/errors';
import { octal } from '../machine';
import { addressesOf } from '../program/locations';
import { isLogpoint } from '../values/log-text';
import { countIn, type Command, type Context } from './context';
import { placeText } from './sources';

function splitCondition(operands: string): [string, string | undefined] {
  const [, first, condition] = /^(.*?)(?:(?:^|\s)if(?=[\s(])\s*(.*))?$/s.exec(operands)!;
  return [first.trim(), condition];
}

/** The file that a bare line number means: the last one shown, or else that of `main`. */
export function currentFile({ engine, sources }: Context): string {
  const { symbols } = engine.snapshot;
  const main = symbols.symbolNamed('main') ?? symbols.symbolNamed('start');
  const path = sources.path ?? (main && symbols.ownLineAt(main.value)?.path);
  if (!path)
    throw new UserError('The program has no source lines. Name a function, or give *ADDRESS.');
  return path;
}

/** Fills in what gdb lets one leave out. */
export async function locationIn(context: Context, text: string): Promise<string> {
  if (/^\d+$/.test(text)) return `${currentFile(context)}:${text}`;
  if (/^[+-]\d+$/.test(text)) {
    const { snapshot } = context.engine;
    const line = snapshot.symbols.lineAt((await snapshot.frame(context.choice)).site);
    if (!line) throw new UserError('There is no source line here to count from.');
    return `${line.path}:${Math.max(1, line.line + Number(text))}`;
  }
  return text
    ? text.replace(/^(["'])(.+)\1/, '$2')
    : `*${octal((await context.engine.snapshot.frame(context.choice)).pc)}`;
}

export async function addressesIn(context: Context, location: string): Promise<number[]> {
  if (location.startsWith('*')) return [await context.addressOf(location.slice(1))];
  return addressesOf(context.engine.snapshot.symbols, location);
}

function whereIs({ kind, location, source, address }: Breakpoint): string {
  if (kind === 'watchpoint' || address === undefined) return location;
  return source && !location.startsWith('*') ? placeText(source) : octal(address);
}

function breaking(isTemporary: boolean): Command['run'] {
  return async (context, operands) => {
    const [place, condition] = splitCondition(operands);
    const location = await locationIn(context, place);
    const added = await context.engine.breakpoints.add(
      { location, condition, isTemporary },
      context.choice,
    );
    await context.print(
      `${isTemporary ? 'Temporary breakpoint' : 'Breakpoint'} ${added.id} at ${whereIs(added)}`,
    );
  };
}

async function dprintf(context: Context, operands: string): Promise<void> {
  const [, place, printf] = /^([^,]*),\s*(.*)$/s.exec(operands) ?? [];
  if (printf === undefined)
    throw new UserError('A place, a format and values must follow, as in: dprintf 12,"n=%d\\n",n');
  const location = await locationIn(context, place.trim());
  const added = await context.engine.breakpoints.add({ location, printf }, context.choice);
  await context.print(`Dprintf ${added.id} at ${whereIs(added)}`);
}

/** A command that acts on the breakpoints whose numbers follow it, or on all. */
function forEach(act: (context: Context, id: number) => Promise<void>): Command['run'] {
  return async (context, operands) => {
    const all = context.engine.state().breakpoints.map(({ id }) => id);
    for (const id of operands ? operands.split(/\s+/).map((word) => countIn(word)) : all)
      await act(context, id);
  };
}

async function clear(context: Context, operands: string): Promise<void> {
  const { engine, print } = context;
  const addresses = await addressesIn(context, await locationIn(context, operands));
  const there = engine
    .state()
    .breakpoints.filter(
      ({ kind, address }) => kind !== 'watchpoint' && addresses.includes(address!),
    );
  if (there.length === 0)
    throw new UserError(`There is no breakpoint at ${operands || 'this place'}.`);
  for (const { id } of there) {
    await engine.breakpoints.remove(id);
    await print(`Deleted breakpoint ${id}`);
  }
}

function numberAndRest(operands: string): [number, string] {
  const [, number, rest] = /^(\S*)\s*(.*)$/s.exec(operands)!;
  return [countIn(number), rest];
}

export function listBreakpoints({ engine, print }: Context): Promise<void> {
  const rows = engine.state().breakpoints.flatMap((each) => {
    const notes = [
      each.condition && `if ${each.condition}`,
      each.isTemporary && 'temporary',
      !each.isEnabled && 'disabled',
      each.hits > 0 && `hit ${each.hits} ${each.hits === 1 ? 'time' : 'times'}`,
      each.problem,
    ];
    const { id, printf, logMessage, commands = [] } = each;
    const kind = printf ? 'dprintf' : isLogpoint(each) ? 'logpoint' : each.kind;
    const actions = [printf && `printf ${printf}`, logMessage, ...commands].filter(Boolean);
    return [
      `${String(id).padEnd(4)}${kind.padEnd(12)}${[whereIs(each), ...notes].filter(Boolean).join(', ')}`,
      ...actions.map((action) => `        ${action}`),
    ];
  });
  return print(...(rows.length > 0 ? rows : ['No breakpoints or watchpoints.']));
}

export const BREAKING_COMMANDS: Command[] = [
  {
    names: ['break', 'b', 'br'],
    operands: 'PLACE [if TEST]',
    help: 'stop at LINE, FILE:LINE, FUNCTION or *ADDRESS',
    run: breaking(false),
  },
  {
    names: ['tbreak', 'tb'],
    operands: 'PLACE [if TEST]',
    help: 'the same, but only once',
    run: breaking(true),
  },
  {
    names: ['dprintf'],
    operands: 'PLACE,"FORMAT",VALUE...',
    help: 'show values there, as printf does, and do not stop',
    run: dprintf,
  },
  {
    names: ['watch', 'wa'],
    operands: 'VARIABLE [if TEST]',
    help: 'stop when it changes',
    async run({ engine, choice, print }, operands) {
      const [expression, condition] = splitCondition(operands);
      const { id } = await engine.breakpoints.watch(expression, choice, condition);
      await print(`Watchpoint ${id}: ${expression}`);
    },
  },
  {
    names: ['condition'],
    operands: 'N [TEST]',
    help: "change a breakpoint's condition",
    run({ engine }, operands) {
      const [id, condition] = numberAndRest(operands);
      return engine.breakpoints.change(id, { condition: condition || undefined });
    },
  },
  {
    names: ['ignore'],
    operands: 'N COUNT',
    help: 'let it pass so many times',
    run({ engine }, operands) {
      const [id, count] = numberAndRest(operands);
      return engine.breakpoints.change(id, { ignores: countIn(count) });
    },
  },
  {
    names: ['delete', 'd'],
    operands: '[N...]',
    help: 'remove breakpoints, or all',
    run: forEach(({ engine }, id) => engine.breakpoints.remove(id)),
  },
  { names: ['clear'], operands: '[PLACE]', help: 'remove those at a place', run: clear },
  {
    names: ['disable', 'dis'],
    operands: '[N...]',
    help: 'turn them off',
    run: forEach(({ engine }, id) => engine.breakpoints.change(id, { isEnabled: false })),
  },
  {
    names: ['enable'],
    operands: '[N...]',
    help: 'turn them on',
    run: forEach(({ engine }, id) => engine.breakpoints.change(id, { isEnabled: true })),
  },
];
