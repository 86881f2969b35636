import { BuildError } from '../../../../shared/diagnostic';
import type { Instruction, Position } from '../ir/ir';
import { bit, registersIn } from './machine';
import { type Operand, R5, memory, register } from './operands';
import { placeAt, word } from './select-words';
import type { Selection } from './selection';

const GENERAL_REGISTERS = 0o77;

export function errorAt(position: Position | undefined, message: string): BuildError {
  return new BuildError([
    { severity: 'error', message, file: position?.file, line: position?.line },
  ]);
}

/** Each operand that needs a register gets one of its own, from r0 up. */
export function selectAsm(
  selection: Selection,
  { asm, args, position }: Extract<Instruction, { op: 'asm' }>,
): void {
  const reserved = selection.machine.hasFramePointer ? bit(R5) : 0;
  const clobbered = asm.clobbers.reduce((mask, number) => mask | bit(number), 0);
  if (clobbered & reserved)
    throw errorAt(
      position,
      'this asm destroys r5, which is the frame pointer here; let it save r5 itself',
    );
  const free = registersIn(GENERAL_REGISTERS & ~clobbered & ~reserved);
  let [alsoReads, alsoWrites] = [0, clobbered];
  const take = (source?: Operand): Operand => {
    const number = free.shift();
    if (number === undefined)
      throw errorAt(
        position,
        'this asm needs more registers than there are; pass some operands in memory',
      );
    if (source) {
      selection.emit('mov', source, register(number));
      alsoReads |= bit(number);
    }
    return register(number);
  };
  const operands = asm.operands?.map(({ kind, input }) => {
    const value = input === undefined ? undefined : args[input];
    if (kind === 'register') return take(value && word(selection, value));
    if (kind === 'memory') {
      return value!.kind === 'temp'
        ? memory(take(word(selection, value!)))
        : placeAt(selection, value!);
    }
    const operand = word(selection, value!);
    if (operand.mode !== 'immediate')
      throw errorAt(position, 'an "i" operand of this asm is not a constant');
    return operand;
  });
  const outputs = (asm.operands ?? []).flatMap(({ output }, index) =>
    output === undefined ? [] : { from: operands![index], to: args[output] },
  );
  for (const { from } of outputs) alsoWrites |= bit(from.register);
  Object.assign(selection.emit('asm'), {
    asm: { template: asm.template, operands },
    alsoReads,
    alsoWrites,
  });
  const results = outputs.map(({ from }) => selection.copy(from));
  outputs.forEach(({ to }, index) => selection.emit('mov', results[index], placeAt(selection, to)));
}
