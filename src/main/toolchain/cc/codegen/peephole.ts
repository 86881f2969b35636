/** Peephole rules that combine or delete instructions, after register allocation. */
import { useDecrement, useIncrement } from './auto-modes';
import { type Rule, liveBefore } from './liveness';
import { C, type Insn, NZV, TRAITS, V, maskOf, writeMask, writesDstRegister } from './machine';
import {
  type Operand,
  PUSH,
  SP,
  TOP,
  hasSideEffect,
  isGeneral,
  mentions,
  isInMemory,
  isIndirect,
  isPortablePair,
  isRegister,
  memory,
  numberOf,
  sameOperand,
  steps,
} from './operands';

const COMMUTING = new Set(['add', 'bis', 'xor']);

/** Replaces the last instructions by one, which starts where they did. */
function fuse(code: Insn[], count: number, insn: Insn): true {
  insn.depth = code[code.length - count].depth;
  code.splice(-count, count, insn);
  return true;
}

const removeUseless: Rule = (code, live) => {
  const insn = code[code.length - 1];
  const { op, src, dst } = insn;
  if (!TRAITS[op].isPure || hasSideEffect(src) || hasSideEffect(dst)) return false;
  const isIdle = op === 'mov' && sameOperand(src, dst);
  const writesMemory = dst !== undefined && isInMemory(dst) && TRAITS[op].dst !== 'read';
  if (isIdle ? live & NZV : writesMemory || live & writeMask(insn)) return false;
  code.pop();
  return true;
};

/** Whether `load` only fetches something into a register for `user`. */
function onlyFeeds(load: Insn | undefined, user: Insn, live: number): load is Insn {
  if (
    (load?.op !== 'mov' && load?.op !== 'movb') ||
    !isGeneral(load.dst) ||
    isRegister(load.src, SP)
  )
    return false;
  const mask = maskOf(load.dst);
  const isOverwritten =
    writesDstRegister(user) && TRAITS[user.op].dst === 'write' && maskOf(user.dst) === mask;
  return (
    (isOverwritten || !(live & mask)) && !(user.alsoReads & mask) && !(liveBefore(user, live) & NZV)
  );
}

/** The operand rewritten to use `load`'s source directly, if an addressing mode can do that. */
function bypass(
  load: Insn,
  operand: Operand,
  user: Insn,
  side: 'src' | 'dst',
): Operand | undefined {
  const source = load.src!;
  const { size, needsRegister, dst: role } = TRAITS[user.op];
  if (operand.mode === 'register') {
    if ((side === 'dst' && role !== 'read') || size > 2) return undefined;
    if (needsRegister === side && source.mode !== 'register') return undefined;
    const sameSize = size === TRAITS[load.op].size;
    return sameSize || (size === 1 && !hasSideEffect(source)) ? source : undefined;
  }
  if (load.op !== 'mov' || operand.mode !== 'memory' || operand.slot) return undefined;
  if (source.mode === 'register') return { ...operand, register: source.register };
  if (!isIndirect(operand) || source.isDeferred || source.register === SP) return undefined;
  if (source.mode === 'immediate') return memory({ ...source, isVolatile: operand.isVolatile });
  const hasDeferredMode = source.register >= 0 || source.slot || source.symbol;
  return hasDeferredMode
    ? { ...source, isDeferred: true, isVolatile: source.isVolatile || operand.isVolatile }
    : undefined;
}

/** `mov x,r0; add r0,y` becomes `add x,y`, and `mov x,r0; clr (r0)` becomes `clr *x`. */
const foldLoad: Rule = (code, live) => {
  const [load, user] = [code[code.length - 2], code[code.length - 1]];
  if (!onlyFeeds(load, user, live) || user.op === 'address') return false;
  const { src, dst } = user;
  const number = load.dst!.register;
  if (mentions(src, number)) {
    const folded = bypass(load, src!, user, 'src');
    const dstNeedsIt =
      mentions(dst, number) && (dst!.mode !== 'register' || TRAITS[user.op].dst !== 'write');
    return (
      folded !== undefined &&
      !dstNeedsIt &&
      isPortablePair(folded, dst) &&
      fuse(code, 2, { ...user, src: folded })
    );
  }
  const folded = mentions(dst, number) ? bypass(load, dst!, user, 'dst') : undefined;
  // The load now comes after the source is read.
  const areEntangled =
    hasSideEffect(src) ||
    (steps(load.src) &&
      src !== undefined &&
      (src.register === load.src!.register || src.slot !== undefined));
  return folded !== undefined && !areEntangled && fuse(code, 2, { ...user, dst: folded });
};

/** `movb x,r0; cmp r0,$c` becomes `cmpb x,$c`. */
const testByteInPlace: Rule = (code, live) => {
  const [load, user] = [code[code.length - 2], code[code.length - 1]];
  if (
    (user.op !== 'cmp' && user.op !== 'tst') ||
    !onlyFeeds(load, user, live) ||
    load.op !== 'movb'
  )
    return false;
  if (!sameOperand(user.src ?? user.dst, load.dst)) return false;
  if (user.op === 'tst') return fuse(code, 2, { ...user, op: 'tstb', dst: load.src });
  const bound = numberOf(user.dst!);
  return (
    bound !== undefined &&
    bound >= -0o200 &&
    bound < 0o200 &&
    fuse(code, 2, { ...user, op: 'cmpb', src: load.src })
  );
};

/** `mov x,r0; add y,r0; mov r0,z` works on z itself where z is x, a register, or a push. */
const workInTarget: Rule = (code, live) => {
  const store = code[code.length - 1];
  if (store.op !== 'mov' || !isGeneral(store.src) || live & V) return false;
  const [work, target] = [store.src, store.dst!];
  const isUpdate = ({ op, src, dst }: Insn): boolean =>
    TRAITS[op].dst === 'modify' &&
    TRAITS[op].isPure &&
    TRAITS[op].size === 2 &&
    TRAITS[op].needsRegister !== 'dst' &&
    op !== 'addFrame' &&
    sameOperand(dst, work) &&
    !mentions(src, work.register) &&
    !mentions(src, SP);
  const [load, update] = [code[code.length - 3], code[code.length - 2]];
  if (!update || !isUpdate(update) || mentions(target, work.register) || isRegister(target, SP))
    return false;
  if (live & NZV && !TRAITS[update.op].testsResult) return false;
  const isStillWanted = (live & maskOf(work)) !== 0;
  if (
    !isStillWanted &&
    COMMUTING.has(update.op) &&
    sameOperand(update.src, target) &&
    !hasSideEffect(target)
  ) {
    return fuse(code, 2, { ...update, src: work, dst: target });
  }
  if (load?.op !== 'mov' || !sameOperand(load.dst, work) || isRegister(load.src, SP)) return false;
  if (steps(update.src) && mentions(target, update.src!.register)) return false;
  if (sameOperand(load.src, target) && !hasSideEffect(target)) {
    if (isStillWanted && target.isDeferred) return false;
    fuse(code, 3, { ...update, dst: target });
    if (isStillWanted) code.push({ ...store, src: target, dst: work });
    return true;
  }
  if (isStillWanted) return false;
  const isPush = sameOperand(target, PUSH);
  if (
    !isPush &&
    !((isGeneral(target) || sameOperand(target, TOP)) && !mentions(update.src, target.register))
  )
    return false;
  code.splice(
    -3,
    3,
    { ...load, dst: target },
    { ...update, dst: isPush ? TOP : target, depth: update.depth + (isPush ? 2 : 0) },
  );
  return true;
};

/** `movb x,r0; mov r0,r1` becomes `movb x,r1`. */
const retarget: Rule = (code, live) => {
  const [maker, move] = [code[code.length - 2], code[code.length - 1]];
  if (
    move.op !== 'mov' ||
    !isGeneral(move.src) ||
    !isGeneral(move.dst) ||
    live & (maskOf(move.src) | NZV)
  )
    return false;
  if (!maker || TRAITS[maker.op].dst !== 'write' || !sameOperand(maker.dst, move.src)) return false;
  return fuse(code, 2, { ...maker, dst: move.dst });
};

/** Drops a comparison whose answer the condition codes already hold. */
const reuseFlags: Rule = (code, live) => {
  const test = code[code.length - 1];
  if (TRAITS[test.op].dst !== 'read' || !TRAITS[test.op].isPure || !test.dst) return false;
  if (hasSideEffect(test.src) || hasSideEffect(test.dst)) return false;
  let at = code.length - 2;
  while (code[at]?.op === 'branch') at--;
  const setter = code[at];
  if (!setter) return false;
  const isRepeat =
    setter.op === test.op && sameOperand(setter.src, test.src) && sameOperand(setter.dst, test.dst);
  if (!isRepeat && !(test.op.startsWith('tst') && hasTested(setter, code[at - 1], test, live)))
    return false;
  code.pop();
  return true;
};

function hasTested(setter: Insn, earlier: Insn | undefined, test: Insn, live: number): boolean {
  const { testsResult, clearsV, size } = TRAITS[setter.op];
  if (!testsResult || live & C || (live & V && !clearsV)) return false;
  const tested = test.dst!;
  const isResult = sameOperand(setter.dst, tested) && !tested.isDeferred;
  const isSource =
    setter.op.startsWith('mov') &&
    sameOperand(setter.src, tested) &&
    !(writeMask(setter) & maskOf(tested));
  if (size === TRAITS[test.op].size)
    return isResult || (isSource && (!isInMemory(tested) || !isInMemory(setter.dst!)));
  // A byte in a register that `movb` has extended tests as the whole word does.
  if (setter.op !== 'movb' || tested.mode !== 'register') return false;
  return isResult || (isSource && earlier?.op === 'movb' && sameOperand(earlier.dst, tested));
}

const dropBeforeDeadEnd: Rule = (code) => {
  if (code[code.length - 1].op !== 'unreachable' || code[code.length - 2]?.op !== 'adjust')
    return false;
  code.splice(-2, 1);
  return true;
};

export const COMBINING_RULES: Rule[] = [
  removeUseless,
  useIncrement,
  useDecrement,
  foldLoad,
  testByteInPlace,
  workInTarget,
  retarget,
  dropBeforeDeadEnd,
];

export const FLAG_RULES: Rule[] = [removeUseless, reuseFlags];
