/** From one instruction of the past to its neighbour, over any interrupt or task that came between. */
import type { CodeRange, PastState } from '../../../shared/history';
import { decode } from '../../pdp11/instructions';
import { PC, SP, T_BIT } from '../../pdp11/registers';
import { flowOf } from '../stack/flow';
import { at, BACKWARDS, type Past } from './past';

/** What an emulated instruction may push or pop. */
const SP_CHANGES = [-8, -4, -2, 0, 2, 4, 8];
/** The most that lies between a call or a trap and where it comes back to: operand and inline arguments. */
const LONGEST_CALL_BYTES = 16;

export const isIn = (ranges: CodeRange[], { general }: PastState): boolean =>
  ranges.some(
    ({ start, end, register }) =>
      general[PC] >= start &&
      general[PC] < end &&
      (!register || general[register.number] === register.value),
  );

const mnemonicAt = ({ instruction }: PastState): string => decode(instruction)?.mnemonic ?? '';

/** Where the program went on after an instruction; `undefined` if it went into the system's code for good. */
export async function successorsOf(past: Past, state: PastState): Promise<CodeRange[] | undefined> {
  // A V6 program has no interrupts, and its traps leave nothing on its stack.
  if (!past.symbols.executable.hasTrapHandler) return past.programCode;
  const after = await past.stateAt(state.moment + 1);
  const instruction = await past.viewAt(state).memory.instruction(state.general[PC]);
  const flow = instruction && flowOf(instruction);
  const isTrap = /^(trap|emt|iot)$/.test(mnemonicAt(state));
  if (!isTrap && past.isInProgram(after)) return [at(after.general[PC], after.general[SP])];

  // It has trapped: for a system call, to be emulated, or because the debugger has traced it.
  const sp = after.general[SP] + 4;
  const pushed = (await past.viewAt(after).memory.word(after.general[SP])) ?? 0;
  const isOnward = flow?.kind === 'onward' || flow?.kind === 'system call';
  const onward = isOnward
    ? flow.next.flatMap((pc) => SP_CHANGES.map((change) => at(pc, sp + change)))
    : [];
  const isTraced =
    !isTrap && past.isInProgram({ ...after, general: after.general.with(PC, pushed) });
  const ranges = isTraced && (isOnward || state.ps & T_BIT) ? [at(pushed, sp), ...onward] : onward;
  return ranges.length > 0 ? ranges : undefined;
}

/** Where a call or a trap was made that came back to this state. */
const originOf = ({ general }: PastState): CodeRange => ({
  ...at(general[PC], general[SP]),
  start: Math.max(0, general[PC] - LONGEST_CALL_BYTES),
  end: general[PC],
});

/** `state` need not be a moment of the program's: it may be the present, with the registers shown there. */
export async function instructionBefore(
  past: Past,
  state: PastState,
): Promise<PastState | undefined> {
  const last = await past.moment(state.moment - 1, BACKWARDS);
  if (!last || (await past.wasShown(last))) return last;
  const hasComeBack = /^rt[it]$/.test(mnemonicAt(last)) || !(await successorsOf(past, last));
  if (!hasComeBack) return last;

  const here = at(state.general[PC], state.general[SP]);
  const quest = { code: [here, originOf(state)], withInterrupts: true };
  const origin = (await past.find(last.moment, BACKWARDS, quest))?.state;
  if (!origin || (origin.executes && isIn([here], origin))) return last;
  const isInterruption = !origin.executes && !(await past.wasShown(origin));
  return isInterruption ? instructionBefore(past, origin) : origin;
}

/** The same, but from just after a call it goes to the call. */
export async function instructionOrCallBefore(
  past: Past,
  state: PastState,
): Promise<PastState | undefined> {
  const last = await instructionBefore(past, state);
  if (!last || mnemonicAt(last) !== 'rts') return last;
  return (await past.moment(last.moment - 1, BACKWARDS, [originOf(state)])) ?? last;
}
