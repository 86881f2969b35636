import { C, N, PC, signedByte, SP, V, WORD, Z } from '../cpu/architecture';
import {
  CARRY,
  COMPARED,
  HAS_OVERFLOWED,
  IS_NEGATIVE,
  IS_ZERO,
  OVERFLOW,
  setSignAndZero,
} from './frame';
import type { Site, Translation, Translations } from './site';
import { type Code, codeOf, i32, type Value } from './wasm';

/** The operand fields `(sp)+` and `-(sp)`. */
const POP = 0o26;
const PUSH = 0o46;

const IS_LESS = i32.xor(IS_NEGATIVE, HAS_OVERFLOWED);

/** Straight after a `cmp`, a condition is quicker to find from the operands than from the flags. */
interface Condition {
  fromFlags: Code;
  fromOperands?: (left: Value, right: Value) => Code;
  isSigned?: boolean;
}

function branch({ fromFlags, fromOperands, isSigned }: Condition, wanted: boolean): Translation {
  return (site, word) => {
    site.target = (site.next + 2 * signedByte(word)) & 0o177777;
    site.condition = (previous) => {
      const extend = !isSigned ? codeOf : previous?.compares === WORD ? i32.extend16 : i32.extend8;
      const [left, right] = COMPARED.map((operand) => extend(operand));
      const holds = previous?.compares && fromOperands ? fromOperands(left, right) : fromFlags;
      return wanted ? holds : i32.eqz(holds);
    };
  };
}

const EQUAL = { fromFlags: IS_ZERO, fromOperands: i32.eq };
const LESS = { fromFlags: IS_LESS, fromOperands: i32.lt, isSigned: true };
const LESS_OR_EQUAL = { fromFlags: i32.or(IS_LESS, IS_ZERO), fromOperands: i32.le, isSigned: true };
const LOWER = { fromFlags: CARRY, fromOperands: i32.lt };
const LOWER_OR_SAME = { fromFlags: i32.or(CARRY, IS_ZERO), fromOperands: i32.le };

function aim(site: Site, field: number): void {
  if (field < 0o10) return site.refuse();
  site.target = site.addressOf(field, WORD);
  if (site.cpu.traits.jumpsAfterIncrement && field >> 3 === 2) {
    site.target = site.keep(site.register(field & 7));
  }
}

function changeFlags(to: number): Translation {
  return (site, word) => {
    if (word & (N | Z))
      site.emit(setSignAndZero(word & N ? to : IS_NEGATIVE, word & Z ? to : IS_ZERO));
    if (word & V) site.emit(OVERFLOW.set(to << 15));
    if (word & C) site.emit(CARRY.set(to));
  };
}

export const CONTROL_TRANSLATIONS: Translations = {
  br: (site, word) => void (site.target = (site.next + 2 * signedByte(word)) & 0o177777),
  beq: branch(EQUAL, true),
  bne: branch(EQUAL, false),
  blt: branch(LESS, true),
  bge: branch(LESS, false),
  ble: branch(LESS_OR_EQUAL, true),
  bgt: branch(LESS_OR_EQUAL, false),
  bcs: branch(LOWER, true),
  bcc: branch(LOWER, false),
  blos: branch(LOWER_OR_SAME, true),
  bhi: branch(LOWER_OR_SAME, false),
  bmi: branch({ fromFlags: IS_NEGATIVE }, true),
  bpl: branch({ fromFlags: IS_NEGATIVE }, false),
  bvs: branch({ fromFlags: HAS_OVERFLOWED }, true),
  bvc: branch({ fromFlags: HAS_OVERFLOWED }, false),
  sob(site, word) {
    const register = (word >> 6) & 7;
    site.setRegister(register, i32.and(i32.sub(site.register(register), 1), 0xffff));
    site.target = (site.next - 2 * (word & 0o77)) & 0o177777;
    site.condition = () => codeOf(site.register(register));
  },

  jmp(site, word) {
    aim(site, word & 0o77);
    site.commit();
  },
  jsr(site, word) {
    const link = (word >> 6) & 7;
    if (link === SP) return site.refuse();
    aim(site, word & 0o77);
    const top = site.locate(PUSH, WORD, 'write');
    site.commit();
    site.store(top, WORD, site.register(link));
    if (link !== PC) site.setRegister(link, site.next);
    site.isCall = true;
  },
  rts(site, word) {
    const link = word & 7;
    if (link === SP) return site.refuse();
    const popped = site.read(POP, WORD);
    site.commit();
    site.isReturn = link === PC;
    site.target = link === PC ? popped : site.keep(site.register(link));
    if (link !== PC) site.setRegister(link, popped);
  },

  ccc: changeFlags(0),
  scc: changeFlags(1),
};
