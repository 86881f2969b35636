/**
 * Instruction selection: turns a function into PDP-11 instructions on virtual registers.
 *
 * trees.ts first rebuilds expression trees: an instruction whose result has one user, later in the
 * same block, is left to be computed there. Every other instruction is a root, and the roots are
 * translated in order. The select-*.ts files match each tree from the top, greedily, and return an
 * operand for its value. So a load becomes an addressing mode of its user, and a tree such as
 * `x = x + y` becomes one `add`. A subtree is computed later than it stood, which is right because
 * trees.ts moves none past a change to what it reads.
 */
import type { Block, Instruction, IrFunction, Slot, Temp, Terminator, Value } from '../ir/ir';
import { constant, signedValue } from '../ir/values';
import { Usage } from '../optimise/effects';
import { FlowGraph } from '../optimise/flow-graph';
import { type MachineFunction, SCRATCH, maskOf } from './machine';
import { type Operand, displaced, fr0, r0, r1, sp } from './operands';
import type { CodegenOptions } from './output';
import { selectAsm } from './select-asm';
import { branchIf, selectSwitch } from './select-branches';
import { computeFloat, float } from './select-floats';
import { computePair, pair } from './select-pairs';
import { selectBlock, selectPush, selectStore } from './select-stores';
import { computeWide, popWide } from './select-wide';
import { computeWord, placeAt, placeOf, word } from './select-words';
import { type Form, Selection } from './selection';
import { SelectionTracker } from './track/selection';
import { formTrees } from './trees';

/** How many times a loop is thought to go round. */
const LOOP_WEIGHT = 5;
const DEEPEST_WEIGHED = 5;

const RESULT_REGISTERS: Record<Form, Operand[]> = {
  word: [r0],
  pair: [r0, r1],
  float: [fr0],
  wide: [],
};

export function selectInstructions(
  owner: IrFunction,
  options: CodegenOptions,
  varargs: Slot,
  newLabel: () => string,
  tracksValues: boolean,
): MachineFunction {
  const usage = new Usage(owner);
  const subtrees = formTrees(owner, usage, options.optimise);
  const selection = new Selection(options, subtrees, varargs, newLabel);
  const { machine } = selection;
  machine.allocates = owner.blocks.some((block) =>
    block.instructions.some(({ op }) => op === 'allocate' || op === 'restoreStack'),
  );
  machine.hasFramePointer ||= machine.allocates;
  machine.tracksValues = tracksValues;
  const tracker = tracksValues ? new SelectionTracker(selection) : undefined;
  const graph = options.optimise ? new FlowGraph(owner) : undefined;
  const labels = new Map(owner.blocks.map((block) => [block, newLabel()]));
  const exit = newLabel();
  for (const block of owner.blocks) {
    selection.weight =
      LOOP_WEIGHT ** Math.min(graph?.nodeOf(block).loop?.depth ?? 0, DEEPEST_WEIGHED);
    selection.label(labels.get(block)!);
    for (const instruction of block.instructions) {
      if (instruction.dest && subtrees[instruction.dest.id]) {
        tracker?.postponed(instruction);
        continue;
      }
      selection.position = instruction.position;
      selectRoot(selection, instruction, usage);
      tracker?.selected(instruction);
    }
    selection.position = block.end.position;
    selectTerminator(selection, block.end, labels, exit);
    tracker?.selected(block.end);
  }
  selection.position = owner.endPosition;
  selection.weight = 1;
  selection.label(exit);
  const results = owner.result ? RESULT_REGISTERS[selection.formOf(owner.result)] : [];
  selection.emit('return').alsoReads = results.reduce((mask, result) => mask | maskOf(result), 0);
  return machine;
}

function moveAll(selection: Selection, form: Form, sources: Operand[], targets: Operand[]): void {
  if (sources[1]?.register === targets[0].register)
    sources = [sources[0], selection.copy(sources[1])];
  sources.forEach((source, index) =>
    selection.emit(form === 'float' ? 'movf' : 'mov', source, targets[index]),
  );
}

function selectRoot(selection: Selection, instruction: Instruction, usage: Usage): void {
  const [a, b] = instruction.args;
  switch (instruction.op) {
    case 'store':
      return selectStore(selection, instruction);
    case 'copyBlock':
    case 'clearBlock':
      return selectBlock(selection, instruction.extent, a, b);
    case 'push':
      return selectPush(selection, a, instruction.extent);
    case 'asm':
      return selectAsm(selection, instruction);
    case 'invoke': {
      const { dest, argumentBytes } = instruction;
      selection.emit('call', placeAt(selection, a)).alsoWrites = SCRATCH;
      selection.grow(-argumentBytes);
      if (!dest || usage.users(dest).length === 0) return;
      const form = selection.formOf(dest.type);
      return moveAll(selection, form, RESULT_REGISTERS[form], selection.placeOf(dest));
    }
    case 'restoreStack':
      selection.emit('mov', word(selection, a), sp);
      return;
    case 'allocate':
    case 'saveStack':
      if (a) selection.emit('sub', word(selection, a), sp);
      return moveAll(selection, 'word', [sp], selection.placeOf(instruction.dest));
    default:
      return assign(selection, instruction.dest!, instruction);
  }
}

function assign(selection: Selection, dest: Temp, instruction: Instruction): void {
  const form = selection.formOf(dest.type);
  const targets = selection.placeOf(dest);
  if (form === 'wide') {
    computeWide(selection, instruction);
    return popWide(selection, targets[0]);
  }
  if (
    instruction.op === 'load' &&
    instruction.isPrivate &&
    instruction.memory === dest.type &&
    dest.type !== 'f32'
  ) {
    const home = placeOf(selection, instruction);
    targets.forEach(({ register }, index) =>
      selection.machine.homes.set(register, displaced(home, 2 * index)),
    );
  }
  if (form === 'pair') moveAll(selection, form, computePair(selection, instruction), targets);
  else
    moveAll(
      selection,
      form,
      [(form === 'word' ? computeWord : computeFloat)(selection, instruction)],
      targets,
    );
}

function selectReturn(selection: Selection, value: Value): void {
  const form = selection.formOf(value.type);
  const sources =
    form === 'pair' ? pair(selection, value) : [(form === 'word' ? word : float)(selection, value)];
  moveAll(selection, form, sources, RESULT_REGISTERS[form]);
}

function selectTerminator(
  selection: Selection,
  end: Terminator,
  labels: Map<Block, string>,
  exit: string,
): void {
  const targets = end.targets.map((block) => labels.get(block)!);
  const [value] = end.args;
  switch (end.op) {
    case 'unreachable':
      selection.emit('unreachable');
      return;
    case 'return':
      if (value) selectReturn(selection, value);
      return selection.jump(exit);
    case 'jump':
      return selection.jump(targets[0]);
    case 'branch':
      branchIf(selection, end, targets[0]);
      return selection.jump(targets[1]);
    case 'switch': {
      const cases = end.cases.map((bits, index) => ({
        value: signedValue(constant(value.type, bits)),
        label: targets[index],
      }));
      cases.sort((a, b) => Number(a.value - b.value));
      return selectSwitch(selection, value, cases, targets.at(-1)!);
    }
  }
}
