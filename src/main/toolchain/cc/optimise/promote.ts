import type { Instruction, IrFunction, MemoryType, Slot, Temp, Value } from '../ir/ir';
import type { Piece } from '../ir/locator';
import { SIZE_OF, constant, heldAs, isByte, newTemp, slotAddress } from '../ir/values';
import { type MemoryInstruction, Usage, forEachUser, isAccess } from './effects';
import { fold } from './fold';
import type { ConstantReader } from './symbols';
import type { ValueTracker } from './value-tracker';

/** Aligned blocks up to this size are copied and cleared a word at a time. */
const SMALL_BLOCK = 6;

/** Replaces a temporary by its value, if its one assignment gives it a constant or an address. */
export function propagateFixedValues(owner: IrFunction, readConstant?: ConstantReader): void {
  const usage = new Usage(owner);
  const known: (Value | undefined)[] = new Array(owner.tempCount);
  forEachUser(owner, (user) => {
    user.args = user.args.map((arg) => (arg.kind === 'temp' && known[arg.id]) || arg);
    if ('targets' in user || !user.dest || !usage.definition(user.dest)) return;
    const isPlainLoad = user.op === 'load' && !user.isVolatile;
    known[user.dest.id] = isPlainLoad ? readConstant?.(user.args[0], user.memory) : fold(user);
  });
}

export function expandSmallBlocks(owner: IrFunction): void {
  const expand = (instruction: Instruction): Instruction | Instruction[] => {
    if (instruction.op !== 'copyBlock' && instruction.op !== 'clearBlock') return instruction;
    const {
      extent,
      args: [to, from],
      position,
    } = instruction;
    if (extent.size > SMALL_BLOCK || extent.size % 2 || extent.alignment < 2) return instruction;
    const words: Instruction[] = [];
    for (let offset = 0; offset < extent.size; offset += 2) {
      const access = { memory: 'i16', offset, isVolatile: false, position } as const;
      const word = from ? newTemp(owner, 'i16') : constant('i16', 0);
      if (word.kind === 'temp') words.push({ op: 'load', dest: word, args: [from], ...access });
      words.push({ op: 'store', args: [to, word], ...access });
    }
    return words;
  };
  for (const block of owner.blocks) block.instructions = block.instructions.flatMap(expand);
}

/**
 * Moves into temporaries each slot that is only loaded and stored, in pieces that do not overlap.
 * Gives those that were ever stored: their memory no longer tells their value.
 */
export function promoteSlots(owner: IrFunction, tracker?: ValueTracker): Set<Slot> {
  const slots = findPieces(owner);
  const stale = new Set<Slot>();
  for (const block of owner.blocks) {
    block.instructions = block.instructions.map((access) => {
      if (!isAccess(access)) return access;
      const [address, value] = access.args;
      if (address.kind !== 'slot') return access;
      const piece = slots.get(address.slot)?.get(address.offset + access.offset);
      if (!piece) return access;
      if (access.op === 'load') {
        const memory = access.memory === piece.memory ? 'i16' : access.memory;
        return extend(access, memory, access.dest, piece.temp);
      }
      stale.add(address.slot);
      return extend(access, piece.memory, piece.temp, value);
    });
  }
  const [entry] = owner.blocks;
  const { locator } = entry.instructions[0] ?? entry.end;
  const loads = owner.parameters.flatMap((slot) =>
    [...(slots.get(slot) ?? [])].map(([offset, { memory, temp }]): Instruction => ({
      op: 'load',
      dest: temp,
      args: [slotAddress(slot)],
      memory,
      offset,
      isVolatile: false,
      isPrivate: true,
      position: owner.position,
      locator,
    })),
  );
  entry.instructions.unshift(...loads);
  tracker?.promoted([...slots.values()].flatMap((pieces) => [...pieces.values()]));
  return stale;
}

function extend(
  { position, locator }: Instruction,
  memory: MemoryType,
  dest: Temp,
  value: Value,
): Instruction {
  if (memory === 'u8')
    return { op: 'and', dest, args: [value, constant('i16', 0xff)], position, locator };
  return { op: memory === 'i8' ? 'extendByte' : 'copy', dest, args: [value], position, locator };
}

function findPieces(owner: IrFunction): Map<Slot, Map<number, Piece>> {
  const slots = new Map<Slot, Map<number, Piece>>();
  const pinned = new Set<Slot>();
  const fits = (
    slot: Slot,
    offset: number,
    { memory, op, isVolatile }: MemoryInstruction,
  ): boolean => {
    if (isVolatile || offset < 0 || offset + SIZE_OF[memory] > slot.size) return false;
    if (!slots.has(slot)) slots.set(slot, new Map());
    const pieces = slots.get(slot)!;
    const piece = pieces.get(offset);
    if (!piece) pieces.set(offset, { slot, offset, memory, temp: newTemp(owner, heldAs(memory)) });
    else if (!isByte(memory) || !isByte(piece.memory)) return memory === piece.memory;
    else if (op === 'load') piece.memory = memory;
    return true;
  };
  forEachUser(owner, (user) => {
    user.args.forEach((arg, index) => {
      if (arg.kind !== 'slot') return;
      const isDirect =
        index === 0 &&
        isAccess(user) &&
        !user.symbol &&
        fits(arg.slot, arg.offset + user.offset, user);
      if (!isDirect) pinned.add(arg.slot);
    });
  });
  for (const [slot, pieces] of slots) if (pinned.has(slot) || overlap(pieces)) slots.delete(slot);
  return slots;
}

function overlap(pieces: Map<number, Piece>): boolean {
  for (const [offset, { memory }] of pieces) {
    for (let inner = 1; inner < SIZE_OF[memory]; inner++)
      if (pieces.has(offset + inner)) return true;
  }
  return false;
}
