/** Whether the user's breakpoints and watchpoints stop a program that has come to rest. */
import type { Stop } from '../../../shared/api/debug';
import { messageOf } from '../../../shared/errors';
import { READ_ONLY, type LiveProgram } from '../live-program';
import { Stack } from '../stack/stack';
import { Evaluator } from '../values/evaluate';
import { Formatter, ROOM } from '../values/format';
import { isLogpoint, logText } from '../values/log-text';
import { Scope } from '../values/scope';
import { bytesOf, constant, type Storage } from '../values/value';
import type { Breakpoints, Entry, Watched } from './breakpoints';
import { ProgramGone, type TracedProgram } from './traced-program';

export interface Cause extends Omit<Stop, 'frame'> {
  /** The commands of each breakpoint and watchpoint that has stopped the program. */
  commands?: string[][];
}

/** Ends a motion early: something has happened that the user must see. */
export class Stopped extends Error {
  constructor(readonly why: Cause) {
    super(why.description);
  }
}

/** Shows a logpoint's text. The program waits meanwhile, so a slow screen is never flooded. */
export type Log = (text: string) => Promise<void>;

interface Subject {
  program: TracedProgram;
  breakpoints: Breakpoints;
  live: LiveProgram;
  /** Without it, logpoints are passed over. */
  log?: Log;
}

type EvaluatorIn = (scope: Scope) => Evaluator;

/** Counts a hit, and says whether to stop. A condition that cannot be evaluated stops too. */
async function judge(
  entry: Entry,
  evaluator: Evaluator,
): Promise<{ trouble?: string } | undefined> {
  try {
    if (entry.condition && !(await evaluator.isTrue(await evaluator.evaluate(entry.condition))))
      return undefined;
  } catch (error) {
    return { trouble: `The condition of ${entry.kind} ${entry.id} failed: ${messageOf(error)}` };
  }
  entry.hits++;
  if (entry.ignores === 0) return {};
  entry.ignores--;
  return undefined;
}

/** A failed condition must be seen, so it is not silenced or continued from. */
const commandsOf = ({ commands = [] }: Entry, { trouble }: { trouble?: string }): string[][] => [
  trouble ? [] : commands,
];

async function isOutOfScope({ frame, address }: Watched, stack: Stack): Promise<boolean> {
  if (!frame) return false;
  if (stack.top.base === frame.base && address < stack.top.sp) return true;
  const found = await stack.find(({ base = -1 }) => base >= frame.base);
  return found?.base !== frame.base || found.cFunction?.start !== frame.start;
}

/** Gives the old value and the new, if they differ. */
async function noteChange(watched: Watched, scope: Scope): Promise<string[] | undefined> {
  const { value, address, bytes: old } = watched;
  watched.bytes = await scope.memory.read(address, old.length);
  const earlier: Storage = { read: async () => old, write: async () => {} };
  const [before, after] = [await bytesOf(value, earlier), await bytesOf(value, scope.memory)];
  if (Buffer.from(before).equals(after)) return undefined;
  const show = (bytes: Uint8Array): Promise<string> =>
    new Formatter(scope, ROOM.brief).format(constant(value.type, bytes));
  return [`Old value = ${await show(before)}`, `New value = ${await show(after)}`];
}

async function watchpointCause(
  entry: Entry,
  breakpoints: Breakpoints,
  scope: Scope,
  stack: Stack,
  evaluatorIn: EvaluatorIn,
): Promise<Cause | undefined> {
  const { id, location, watched } = entry;
  const change = await noteChange(watched!, scope);
  if (!change) return undefined;
  const cause = (...lines: (string | undefined)[]): Cause => ({
    reason: 'watchpoint',
    breakpoint: id,
    description: lines.filter(Boolean).join('\n'),
  });
  if (await isOutOfScope(watched!, stack)) {
    breakpoints.remove((each) => each === entry);
    return cause(`Watchpoint ${id} is deleted: the function that has ${location} is returning.`);
  }
  const owner = watched!.frame && (await stack.find(({ base }) => base === watched!.frame!.base));
  const verdict = await judge(
    entry,
    evaluatorIn(owner ? new Scope(scope.symbols, scope.memory, owner) : scope),
  );
  if (!verdict) return undefined;
  const commands = commandsOf(entry, verdict);
  return { ...cause(verdict.trouble, `Watchpoint ${id}: ${location}`, ...change), commands };
}

/** Logpoints are shown on the way, and are no cause. */
export async function findCause({
  program,
  breakpoints,
  live,
  log,
}: Subject): Promise<Cause | undefined> {
  const { symbols, memory, registers, pc } = program;
  const stack = new Stack(symbols, memory, registers);
  const scope = new Scope(symbols, memory, stack.top);
  const evaluators: Evaluator[] = [];
  const evaluatorIn: EvaluatorIn = (each) => {
    evaluators.push(new Evaluator(each, { ...live, assign: READ_ONLY.assign }));
    return evaluators.at(-1)!;
  };
  const causes: (Cause | undefined)[] = [];
  for (const entry of breakpoints.enabled.filter(({ watched }) => watched)) {
    causes.push(await watchpointCause(entry, breakpoints, scope, stack, evaluatorIn));
  }
  for (const entry of breakpoints.enabled.filter(({ addresses }) => addresses.includes(pc))) {
    if (isLogpoint(entry) && !log) continue;
    const verdict = await judge(entry, evaluatorIn(scope));
    if (!verdict) continue;
    if (log && isLogpoint(entry)) {
      await log(
        verdict.trouble ? `${verdict.trouble}\n` : await logText(entry, evaluatorIn(scope)),
      );
      continue;
    }
    if (entry.isTemporary) breakpoints.remove((each) => each === entry);
    const title = `${entry.isTemporary ? 'Temporary breakpoint' : 'Breakpoint'} ${entry.id}`;
    const description = verdict.trouble ? `${verdict.trouble}\n${title}` : title;
    const commands = commandsOf(entry, verdict);
    causes.push({ reason: 'breakpoint', breakpoint: entry.id, description, commands });
  }
  if (!program.process.pausedAt) throw new ProgramGone();
  if (evaluators.some(({ hasChanged }) => hasChanged)) await refreshWatched(program, breakpoints);
  const first = causes.find(Boolean);
  return first && { ...first, commands: causes.flatMap((cause) => cause?.commands ?? []) };
}

/** Reads the watched bytes again, so that the user's own assignment or call triggers no watchpoint. */
export async function refreshWatched(
  program: TracedProgram,
  breakpoints: Breakpoints,
): Promise<void> {
  for (const { watched } of breakpoints.enabled) {
    if (watched) watched.bytes = await program.memory.read(watched.address, watched.bytes.length);
  }
}
