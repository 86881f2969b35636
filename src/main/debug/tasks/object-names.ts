import { octalWord } from '../../pdp11/bytes';
import { variablesIn, type DebugType, type DebugUnit } from '../../toolchain/debug-info';
import type { Program } from '../../toolchain/ld/task-table';

/** A task that waits for a part of one of these waits for the whole. */
const KERNEL_OBJECTS = ['semaphore', 'mutex', 'queue'];

function sizeOf(types: DebugType[], type: DebugType): number {
  if (type.kind === 'array') return (type.length ?? 0) * sizeOf(types, types[type.of]);
  return 'size' in type ? type.size : 2;
}

function holdsKernelObject(types: DebugType[], type: DebugType): boolean {
  if (type.kind === 'array') return holdsKernelObject(types, types[type.of]);
  if (type.kind !== 'struct') return false;
  if (KERNEL_OBJECTS.includes(type.name)) return true;
  return (type.members ?? []).some((member) => holdsKernelObject(types, types[member.type]));
}

/** Such as `[2].lock`. */
function pathTo(types: DebugType[], type: DebugType, offset: number): string {
  if (type.kind === 'array') {
    const step = sizeOf(types, types[type.of]);
    return `[${Math.floor(offset / step)}]${pathTo(types, types[type.of], offset % step)}`;
  }
  if (type.kind !== 'struct' || KERNEL_OBJECTS.includes(type.name)) return '';
  const member = type.members?.findLast((each) => each.offset <= offset);
  if (!member || (offset === 0 && !holdsKernelObject(types, types[member.type]))) return '';
  const rest = pathTo(types, types[member.type], offset - member.offset);
  return member.name ? `.${member.name}${rest}` : rest;
}

function nameByTypes(program: Program, address: number): string | undefined {
  const units = (program.debug?.modules ?? []).flatMap(({ records }) => records as DebugUnit[]);
  for (const { types, globals = [], functions = [] } of units) {
    const locals = functions.flatMap(({ scope }) => variablesIn(scope));
    for (const { name, type, place } of [...globals, ...locals]) {
      if (place?.kind !== 'static' || place.address === null) continue;
      const offset = address - place.address;
      if (offset < 0 || offset >= sizeOf(types, types[type])) continue;
      return name + pathTo(types, types[type], offset);
    }
  }
  return undefined;
}

/**
 * What the source calls the thing at an address, as far as the program's file tells. With no types,
 * a thing that lies `wholeOffset` into a variable is called by the variable's name alone.
 */
export function objectName(program: Program, address: number, wholeOffset = 0): string {
  const typed = nameByTypes(program, address);
  if (typed) return typed;
  const { name, offset = 0 } = program.symbolAt(address) ?? {};
  // The nearest label may be a neighbour's, unless the variable is known to reach so far.
  const symbol = program.symbols.find(
    (each) => each.name === name && each.value === address - offset,
  );
  if (!symbol || (offset > 0 && offset >= (symbol.size ?? 0))) return `at ${octalWord(address)}`;
  const variable = symbol.name.replace(/^_|\.\d*$/g, '');
  return offset === 0 || offset === wholeOffset ? variable : `${variable}+${offset.toString(8)}`;
}
