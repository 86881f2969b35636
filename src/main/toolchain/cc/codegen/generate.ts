import type { IrFunction, IrModule, Slot } from '../ir/ir';
import { isFloat } from '../ir/values';
import { forEachUser } from '../optimise/effects';
import { type MovedVariables, optimiseModule } from '../optimise/optimise';
import { allocateRegisters } from './allocate';
import { layOutFrame, localsOf, sizeOfAll } from './frame';
import { mergeTails, tidyJumps } from './jumps';
import { rewriteBackwards } from './liveness';
import { lowerCalls } from './lower-calls';
import type { MachineFunction } from './machine';
import type { CodegenOptions, FunctionLayout, GeneratedAssembly } from './output';
import { COMBINING_RULES, FLAG_RULES } from './peephole';
import { printData } from './print-data';
import { FunctionPrinter } from './print-function';
import { reuseRegisters } from './reuse-registers';
import { selectInstructions } from './select';
import { dropImmediate, testBorrow, testForZero, useSob } from './shorten';
import { economiseOnPops, measureDepths } from './stack';
import { linkageLines } from './syntax';
import { allocateAndTrack } from './track/allocation';

/** The most times that a pass is repeated while it still finds something to change. */
const MOST_PASSES = 3;

/** Consumes the module. Throws a `BuildError` for what the machine cannot do. */
export function generateAssembly(module: IrModule, options: CodegenOptions): GeneratedAssembly {
  const moved = optimiseModule(module, options);
  const output: string[] = [];
  const floats = module.functions.some(usesFloats);
  if (floats)
    output.push(`\t.globl\tfltused,${options.hasFloatingPoint ? 'hardfloat' : 'softfloat'}`);
  for (const symbol of module.weakReferences ?? []) output.push(...linkageLines(symbol, 'weak'));
  for (const assembly of module.assembly ?? []) output.push('\t.text', assembly);
  let labelCount = 0;
  const context = { options, output, moved, floats, newLabel: (): string => `L${++labelCount}` };
  const functions = module.functions.map((owner) => generateFunction(owner, context));
  for (const data of module.data) printData(output, data);
  for (const { symbol, linkage, target } of module.aliases ?? []) {
    output.push(...linkageLines(symbol, linkage), `${symbol} = ${target}`);
  }
  return {
    text: `${output.join('\n')}\n`,
    functions: options.describe ? functions : [],
    data: new Set(module.data.map(({ symbol }) => symbol)),
  };
}

function usesFloats(owner: IrFunction): boolean {
  let found = owner.result !== undefined && isFloat(owner.result);
  forEachUser(owner, (user) => {
    found ||=
      user.args.some(({ type }) => isFloat(type)) ||
      ('dest' in user && isFloat(user.dest?.type ?? ''));
  });
  return found;
}

interface ModuleContext {
  options: CodegenOptions;
  output: string[];
  moved: MovedVariables;
  floats: boolean;
  newLabel(): string;
}

function generateFunction(
  owner: IrFunction,
  { options, output, moved, floats, newLabel }: ModuleContext,
): FunctionLayout {
  lowerCalls(owner, options);
  const varargs: Slot = { size: 0 };
  owner.parameters.push(varargs);
  const pieces = moved.pieces.get(owner) ?? [];
  const machine = selectInstructions(owner, options, varargs, newLabel, pieces.length > 0);
  tidyJumps(machine, !options.optimise);
  if (machine.tracksValues) allocateAndTrack(machine);
  else allocateRegisters(machine);
  const spareBytes = options.optimise
    ? economiseOnPops(machine, sizeOfAll(localsOf(machine.code, owner.parameters)))
    : 0;
  measureDepths(machine.code);
  if (options.optimise) improve(machine);
  else rewriteBackwards(machine, [testForZero]);
  rewriteBackwards(machine, [dropImmediate]);
  if (options.optimise && options.hasEis) rewriteBackwards(machine, [useSob]);
  const locals = localsOf(machine.code, owner.parameters);
  if (!options.optimise) for (const slot of owner.locals) locals.add(slot);
  const frame = layOutFrame(owner, machine, locals, spareBytes, floats && options.hasFloatingPoint);
  const printer = new FunctionPrinter(output, owner, machine, frame, options);
  return printer.print((slot) => moved.stale.has(slot) || machine.reusedSlots.has(slot), pieces);
}

function improve(machine: MachineFunction): void {
  const repeat = (pass: () => boolean): void => {
    for (let passes = 0; passes < MOST_PASSES && pass(); passes++);
  };
  tidyJumps(machine);
  repeat(() => rewriteBackwards(machine, [testForZero, testBorrow, ...COMBINING_RULES]));
  reuseRegisters(machine.code);
  repeat(() => rewriteBackwards(machine, [...COMBINING_RULES, ...FLAG_RULES]));
  repeat(() => {
    tidyJumps(machine);
    return mergeTails(machine);
  });
  tidyJumps(machine);
  rewriteBackwards(machine, FLAG_RULES);
}
