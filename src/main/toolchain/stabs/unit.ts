/** Describes an object of GCC's, from its stabs and its linked code, as our compiler describes its own. */
import { wordAt } from '../../pdp11/bytes';
import {
  DEBUG_INFO_VERSION,
  type AddressRange,
  type DebugFunction,
  type DebugUnit,
  type DebugVariable,
  type LineRow,
} from '../debug-info';
import { traceFrame } from './frames';
import { effectsAt, type Effects } from './instruction-effects';
import { Outline, type LinkedStab } from './outline';
import { StabTypeTable } from './type-table';
import { VariablePlacer, type TracedFunction } from './variables';

export interface GnuModule {
  stabs: LinkedStab[];
  /** The program's memory, from address 0. */
  image: Uint8Array;
  text: AddressRange;
  /** Each address that the module holds as a constant: those in its text are for computed jumps. */
  heldAddresses: number[];
  /** Where the program was linked. */
  directory: string;
  addressOf(symbol: string): number | undefined;
}

function traceFunctions({ functions }: Outline, module: GnuModule): TracedFunction[] {
  const { image, text, heldAddresses } = module;
  const inOrder = functions
    .filter(({ start }) => text.start <= start && start < text.end && start % 2 === 0)
    .sort((a, b) => a.start - b.start);
  return inOrder.flatMap((each, index) => {
    const end = inOrder.at(index + 1)?.start ?? text.end;
    const code: Effects[] = [];
    for (let address = each.start; address < end; address = code[code.length - 1].next) {
      code.push(effectsAt(address, (at) => wordAt(image, at)));
    }
    const labels = heldAddresses.filter((address) => each.start < address && address < end);
    return code.length > 0 ? { ...each, end, code, labels, frame: traceFrame(code, labels) } : [];
  });
}

/** Of several rows at one address the last has the code, but the first names the function. */
function linesWithin(rows: readonly LineRow[]): LineRow[] {
  return rows
    .filter(([address], index) => rows[index + 1]?.[0] !== address)
    .filter(
      ([, line, file], index, all) => line !== all[index - 1]?.[1] || file !== all[index - 1][2],
    );
}

function describeFunction(
  owner: TracedFunction,
  outline: Outline,
  types: StabTypeTable,
  optimised: boolean,
): DebugFunction {
  const { name, start, end, frame } = owner;
  const rows = outline.lines.filter(([address]) => start <= address && address < end);
  const [, line = 0, file = 0] = rows.at(0) ?? [];
  const placer = new VariablePlacer(owner, rows, types, optimised);
  const parameters = placer.parameters();
  // Without -O, the first line's code also moves some parameters to their homes.
  const firstStatement = optimised ? undefined : rows.slice(1).find(([at]) => at >= frame.body);
  return {
    name,
    file,
    line,
    start,
    end,
    body: firstStatement?.[0] ?? frame.body,
    lines: linesWithin(rows),
    unwind: frame.rows,
    type: types.functionIndex(
      owner.returns,
      // As they are passed, which for an old-style definition is not as they are declared.
      owner.parameters.map(({ type }) => types.indexOf(type)),
    ),
    parameters,
    scope: placer.scope(),
  };
}

export function unitFromStabs(module: GnuModule): DebugUnit {
  const outline = new Outline(module.stabs, module.directory);
  const types = new StabTypeTable(outline.types.definitions, outline.typeNames);
  const functions = traceFunctions(outline, module);
  // Without -O, GCC gives every function a frame pointer.
  const optimised =
    outline.isMarkedOptimised || functions.some(({ frame }) => frame.framePointer === undefined);
  const globals = outline.globals.map(({ name, type, storage, value }): DebugVariable => {
    const address = storage === 'global' ? module.addressOf(`_${name}`) : value;
    const place = address === undefined ? undefined : ({ kind: 'static', address } as const);
    return { name, type: types.indexOf(type), place };
  });
  for (const type of outline.typeNames.keys()) types.indexOf(type);
  return {
    version: DEBUG_INFO_VERSION,
    files: outline.files.length > 0 ? outline.files : [''],
    optimised,
    types: types.types,
    typedefs: [...outline.typedefs].map(([name, type]) => [name, types.indexOf(type)]),
    globals,
    functions: functions.map((each) => describeFunction(each, outline, types, optimised)),
  };
}
