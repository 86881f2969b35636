/**
 * Recovers unwind rows from GCC's machine code, since stabs say nothing of frames.
 *
 * It is an abstract interpretation. From the entry, where sp is the frame base, it follows every
 * branch, and records for each instruction the offsets of sp and r5 from that base and where the
 * caller's registers are saved. Compiled code reaches an instruction with the same stack depth on
 * every path, so each is visited once, and the first path to arrive decides.
 *
 * Two kinds of path may not be real: the return from a call, where the next instruction is also a
 * branch target, and a computed jump, which is taken to reach every label. These wait until no
 * other path is left, and then the one with the shallowest stack goes first.
 */
import { FRAME_POINTER, SP } from '../../pdp11/registers';
import type { UnwindRow } from '../debug-info';
import { type Effects } from './instruction-effects';

const FIRST_KEPT_REGISTER = 2;

/** Offsets are from the frame base, and `undefined` where they are not fixed. */
interface FrameState {
  sp: number | undefined;
  framePointer: number | undefined;
  /** By register: a copy of sp, from which GCC may restore it after a call. */
  copiesOfSp: (number | undefined)[];
  saved: UnwindRow['saved'];
}

export interface Frame {
  rows: UnwindRow[];
  /** sp's offset after the prologue. GCC's offsets count from here if there is no frame pointer. */
  spInBody: number;
  framePointer: number | undefined;
  /** The first instruction after the prologue. */
  body: number;
}

/** The leading instructions that push r2 to r5, in order. */
function registerSaves(code: readonly Effects[]): Effects[] {
  const saves: Effects[] = [];
  for (const each of code) {
    if (each.pushes === undefined && isIdle(each)) continue;
    const least = Math.max(FIRST_KEPT_REGISTER, (saves.at(-1)?.pushes ?? 0) + 1);
    if (each.pushes === undefined || each.pushes < least || each.pushes > FRAME_POINTER) break;
    saves.push(each);
  }
  return saves;
}

/** True of `setd`, and of the count of a call that `-p` puts before the prologue. */
function isIdle({ stackChange, reads, writes, target, continues }: Effects): boolean {
  const touches = [...reads, ...writes].some((register) => register >= FIRST_KEPT_REGISTER);
  return stackChange === 0 && !touches && target === undefined && continues;
}

/** r5 is the frame pointer if it is set from sp, and nothing else but its pop changes it. */
function framePointerSetting(code: readonly Effects[]): Effects | undefined {
  const [first, ...others] = code.filter(
    ({ writes, pops }) => writes.includes(FRAME_POINTER) && pops !== FRAME_POINTER,
  );
  return first?.copies?.from === SP && others.length === 0 ? first : undefined;
}

class FrameTracer {
  readonly states = new Map<number, FrameState>();
  readonly setting: Effects | undefined;
  readonly saves: Effects[];
  private readonly byAddress: Map<number, Effects>;
  private readonly joins: Set<unknown>;
  private readonly ready: [number, FrameState][] = [];
  /** Paths that may not be real. After a call that never returns, the stack has another depth. */
  private readonly doubtful: [number, FrameState][] = [];

  constructor(
    code: readonly Effects[],
    private readonly labels: readonly number[],
  ) {
    this.byAddress = new Map(code.map((each) => [each.address, each]));
    this.joins = new Set([...labels, ...code.map(({ target }) => target)]);
    this.setting = framePointerSetting(code);
    this.saves = registerSaves(code);
    if (code.length > 0) this.trace(code[0].address);
  }

  private trace(entry: number): void {
    const shallowestLast = ([, a]: [number, FrameState], [, b]: [number, FrameState]): number =>
      (a.sp ?? 0) - (b.sp ?? 0);
    this.ready.push([entry, { sp: 0, framePointer: undefined, copiesOfSp: [], saved: [] }]);
    for (let next; (next = this.ready.pop() ?? this.doubtful.sort(shallowestLast).pop());) {
      const [address, before] = next;
      const effects = this.byAddress.get(address);
      if (!effects || this.states.has(address)) continue;
      this.states.set(address, before);
      const state = this.after(effects, before);
      const { target } = effects;
      if (target === 'computed')
        for (const label of this.labels) this.doubtful.push([label, state]);
      else if (target !== undefined) this.ready.push([target, state]);
      const mayNotReturn = effects.isCall && this.joins.has(effects.next);
      if (effects.continues)
        (mayNotReturn ? this.doubtful : this.ready).push([effects.next, state]);
    }
  }

  private after(effects: Effects, before: FrameState): FrameState {
    const { copies, pushes, pops, writes, stackChange } = effects;
    let { sp, framePointer, saved } = before;
    const copiesOfSp = [...before.copiesOfSp];
    const copied = copies && (copies.from === SP ? sp : copiesOfSp[copies.from]);
    for (const register of writes) copiesOfSp[register] = copied;
    if (writes.includes(SP)) sp = copied;
    else if (sp !== undefined) sp += stackChange;
    if (effects === this.setting) framePointer = sp;
    if (pushes !== undefined && sp !== undefined && this.saves.includes(effects)) {
      saved = [...saved, [pushes, sp]];
    }
    const [lastSaved, itsOffset] = saved.at(-1) ?? [];
    if (pops !== undefined && pops === lastSaved && itsOffset !== undefined) {
      if (before.sp !== undefined && before.sp !== itsOffset)
        return { sp, framePointer, copiesOfSp, saved };
      saved = saved.slice(0, -1);
      sp = itsOffset + stackChange;
      if (pops === FRAME_POINTER) framePointer = undefined;
    }
    return { sp, framePointer, copiesOfSp, saved };
  }
}

function rowsOf(states: ReadonlyMap<number, FrameState>): UnwindRow[] {
  const rows: UnwindRow[] = [];
  for (const [address, { sp, framePointer, saved }] of [...states].sort(([a], [b]) => a - b)) {
    const register = framePointer === undefined ? SP : FRAME_POINTER;
    const offset = 0 - (framePointer ?? sp ?? 0);
    const last = rows.at(-1);
    const isSame = last?.register === register && last.offset === offset;
    if (!isSame || last.saved.length !== saved.length)
      rows.push({ address, register, offset, saved });
  }
  return rows;
}

/** After the general registers, the prologue saves accumulators and then makes room for variables. */
function endOfPrologue(code: readonly Effects[], { saves, setting }: FrameTracer): number {
  const last = setting ?? saves.at(-1);
  let index = last ? code.indexOf(last) + 1 : 0;
  const isRoom = (each?: Effects): boolean => each?.reads.length === 0 && each.stackChange < 0;
  for (let at = index; !setting && code[at] && !code[at].isCall; at++) {
    if (code[at].savesAccumulator) index = at + 1;
    else if (!isIdle(code[at])) break;
  }
  return code[isRoom(code[index]) ? index + 1 : index]?.address ?? code[0].address;
}

/** `labels` are the addresses that a computed jump may go to. */
export function traceFrame(code: readonly Effects[], labels: readonly number[]): Frame {
  const tracer = new FrameTracer(code, labels);
  const body = endOfPrologue(code, tracer);
  const { sp, framePointer } = tracer.states.get(body) ?? {};
  return {
    rows: rowsOf(tracer.states),
    spInBody: sp ?? 0,
    framePointer,
    body,
  };
}
