import { octalWord } from '../../pdp11/bytes';
import type { DebugType, DebugUnit } from '../../toolchain/debug-info';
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

/** What the source calls the thing at an address, as far as the program's file tells. */
export function objectName(program: Program, address: number): string {
  const units = (program.debug?.modules ?? []).flatMap(({ records }) => records as DebugUnit[]);
  for (const { types, globals = [] } of units) {
    for (const { name, type, place } of globals) {
      if (place?.kind !== 'static' || place.address === null) continue;
      const offset = address - place.address;
      if (offset < 0 || offset >= sizeOf(types, types[type])) continue;
      return name + pathTo(types, types[type], offset);
    }
  }
  const symbol = program.symbolAt(address);
  if (!symbol) return `at ${octalWord(address)}`;
  return symbol.name.replace(/^_/, '') + (symbol.offset ? `+${symbol.offset.toString(8)}` : '');
}
