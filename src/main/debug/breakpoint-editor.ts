import type * as api from '../../shared/api/debug';
import { UserError } from '../../shared/errors';
import { WORD_MASK } from '../pdp11/bytes';
import {
  publicPart,
  type Breakpoints,
  type Entry,
  type Request,
  type Watched,
} from './control/breakpoints';
import { isNamed } from './program/lines';
import type { Snapshot } from './snapshot';
import { Evaluator } from './values/evaluate';
import { parseExpression } from './values/parse';
import { parsePrintf } from './values/printf';
import type { Scope } from './values/scope';
import { extentOf, Gone } from './values/value';

async function frameHolding(scope: Scope, address: number): Promise<Watched['frame']> {
  for (const declared of [...scope.locals(), ...scope.arguments()]) {
    const extent =
      declared.variable.place?.kind !== 'static' && extentOf(await scope.valueOf(declared));
    if (!extent || address < extent.address || address >= extent.address + extent.bytes) continue;
    return { base: scope.frame!.base!, start: scope.frame!.cFunction!.start };
  }
  return undefined;
}

/** The user's changes to breakpoints: each is checked, and reaches a program that is running. */
export class BreakpointEditor {
  constructor(
    private readonly table: Breakpoints,
    private readonly owner: {
      readonly snapshot: Snapshot;
      readonly status: api.DebugState['status'];
    },
    private readonly onChange: () => Promise<void>,
  ) {}

  /** A `location` of `*EXPRESSION` is an address. */
  async add(
    request: Pick<Request, 'location' | 'condition' | 'isTemporary' | 'logMessage' | 'printf'>,
    choice?: api.FrameChoice,
  ): Promise<api.Breakpoint> {
    const location = request.location.trim();
    const address = location.startsWith('*')
      ? await this.addressOf(location.slice(1), choice)
      : undefined;
    await this.check(request.condition);
    if (request.printf !== undefined)
      await parsePrintf(request.printf, await this.owner.snapshot.scope(choice));
    return this.changed(this.table.add({ ...request, location, address }));
  }

  /** A program in assembly may have no `main`. */
  async addAtMain(): Promise<api.Breakpoint | undefined> {
    const hasMain = this.owner.snapshot.symbols.symbolNamed('main') !== undefined;
    return hasMain ? this.add({ location: 'main', isTemporary: true }) : undefined;
  }

  /**
   * Replaces the breakpoints whose locations pass `test`. Those that stay keep their numbers, and
   * one that cannot be placed is kept with a `problem`.
   */
  async replace(
    test: (location: string) => boolean,
    wanted: Pick<Request, 'location' | 'condition' | 'address' | 'logMessage'>[],
  ): Promise<api.Breakpoint[]> {
    const { table } = this;
    const isOld = ({ location, watched, isTemporary, printf }: Entry): boolean =>
      !watched && !isTemporary && !printf && test(location);
    const old = table.all.filter(isOld);
    table.remove(
      (entry) => isOld(entry) && !wanted.some(({ location }) => location === entry.location),
    );
    const entries = wanted.map(({ location, condition, address, logMessage }) => {
      const entry =
        old.find((each) => each.location === location) ?? table.add({ location, address }, true);
      return Object.assign(entry, {
        condition: condition?.trim() || undefined,
        logMessage: logMessage || undefined,
      });
    });
    await this.onChange();
    return entries.map(publicPart);
  }

  replaceInFile(path: string, lines: readonly api.LineBreakpoint[]): Promise<api.Breakpoint[]> {
    const isInFile = (location: string): boolean => isNamed(location.replace(/:\d+$/, ''), path);
    return this.replace(
      isInFile,
      lines.map(({ line, ...rest }) => ({ location: `${path}:${line}`, ...rest })),
    );
  }

  async watch(
    expression: string,
    choice?: api.FrameChoice,
    condition?: string,
  ): Promise<api.Breakpoint> {
    await this.check(condition);
    const watched = await this.watchedAt(expression, choice);
    return this.changed(this.table.add({ location: expression.trim(), condition, watched }));
  }

  async change(
    id: number,
    changes: Partial<Pick<Entry, 'condition' | 'isEnabled' | 'ignores' | 'commands'>>,
  ): Promise<void> {
    const entry = this.table.numbered(id);
    await this.check(changes.condition);
    const { watched } = entry;
    if (watched && changes.isEnabled)
      watched.bytes = await this.owner.snapshot.memory.read(watched.address, watched.bytes.length);
    await this.changed(Object.assign(entry, changes));
  }

  async remove(id: number): Promise<void> {
    const entry = this.table.numbered(id);
    this.table.remove((each) => each === entry);
    await this.onChange();
  }

  private async changed(entry: Entry): Promise<api.Breakpoint> {
    await this.onChange();
    return publicPart(entry);
  }

  /** Checks a condition's syntax. Its names can be looked up only when the breakpoint is hit. */
  private async check(condition: string | undefined): Promise<void> {
    if (condition && this.owner.status !== 'running')
      parseExpression(condition, await this.owner.snapshot.scope());
  }

  private async addressOf(expression: string, choice?: api.FrameChoice): Promise<number> {
    const evaluator = new Evaluator(await this.owner.snapshot.scope(choice));
    return (await evaluator.numberOf(await evaluator.evaluate(expression))) & WORD_MASK;
  }

  private async watchedAt(expression: string, choice?: api.FrameChoice): Promise<Watched> {
    const { snapshot } = this.owner;
    const scope = await snapshot.scope(choice);
    const value = await new Evaluator(scope).evaluate(expression);
    if ('gone' in value) throw new Gone(value.gone);
    const { address = 0, bytes = 0 } = extentOf(value) ?? {};
    if (bytes === 0)
      throw new UserError('Only a variable in memory, or a part of one, can be watched.');
    if (snapshot.memory.isDevice(address))
      throw new UserError('A device register cannot be watched, since reading it may change it.');
    const frame = await frameHolding(scope, address);
    return { value, address, bytes: await snapshot.memory.read(address, bytes), frame };
  }
}
