import { disassemble } from '../../src/main/pdp11/disassemble';
import {
  decode,
  instructionLength,
  OPCODES,
  operandFields,
} from '../../src/main/pdp11/instructions';
import { Machine } from '../../src/main/sim/machine';
import { MILLISECOND } from '../../src/main/sim/timeline';
import type { Model } from '../../src/shared/satellite';
import { attachNosyDevice, NOSY_DEVICE, NOSY_REGISTERS } from './nosy-device';
import { Dice } from './random-cases';
import { octal } from './simh';
import {
  pageRegisters,
  randomMap,
  randomState,
  readState,
  showState,
  writeState,
} from './simh-state';

export const CODE = 0o2000;
const LAST_PAGE_ADDRESSES = [0o772356, 0o777656];
const RUNS_PER_PROGRAM = 40;
const LEAVES_THE_PROGRAM = /halt|reset|rt[it]|mark|bpt|iot|emt|trap|jmp|jsr|rts/;

/** Makes one operand, or both, a register of the device or a byte of one. */
function usingDevice(dice: Dice, word: number, operands: number) {
  const fields = operands === 1 ? 0o77 : dice.pick([0o77, 0o7700, 0o7777]);
  const first = (word & ~fields) | (0o3737 & fields);
  const address = () => NOSY_DEVICE + 2 * dice.below(NOSY_REGISTERS) + Number(dice.chance(0.2));
  return [first, address(), address()].slice(0, instructionLength(first) / 2);
}

/** Random instructions, with branches, calls and returns that mostly stay among them. */
export function randomProgram(dice: Dice, model: Model) {
  const isFloating = model === '11/45' && dice.chance(0.4);
  const deviceChance = dice.pick([0, 0, 0.4]);
  const instructions = Array.from({ length: 2 + dice.below(24) }, () => {
    if (dice.chance(0.05)) return [dice.pick([OPCODES.jsr | 0o737, OPCODES.jmp | 0o37]), 0];
    if (dice.chance(0.03)) return [OPCODES.rts | 7];
    let word = dice.instruction(model);
    while (LEAVES_THE_PROGRAM.test(decode(word)?.mnemonic ?? 'trap') && dice.chance(0.8)) {
      word = dice.instruction(model);
    }
    if (dice.chance(0.05)) word = (word & 0o107777) | OPCODES.cmp;
    if (decode(word) && dice.chance(deviceChance)) {
      const { length } = operandFields(decode(word), word);
      if (length > 0 && word < OPCODES.cfcc) return usingDevice(dice, word, length);
    }
    if (isFloating && dice.chance(0.9)) {
      word = OPCODES.clrf + dice.below(0o7400);
      if (dice.chance(0.7)) word = (word & ~0o77) | dice.below(6);
    }
    const operand = () =>
      dice.chance(0.05)
        ? CODE + 2 * dice.below(20)
        : dice.chance(0.5)
          ? 2 * dice.below(9)
          : dice.word();
    return [word, operand(), operand()].slice(0, instructionLength(word) / 2);
  });
  instructions.push([OPCODES.br]);

  let end = 0;
  const offsets = instructions.map(({ length }) => (end += length) - length);
  return instructions.flatMap(([word, ...rest], index) => {
    const target = dice.pick(offsets);
    const distance = target - offsets[index] - 1;
    const { form, mnemonic } = decode(word) ?? {};
    if (form === 'branch') return [(word & 0o177400) | (distance & 0o377)];
    if (form === 'loop') return [(word & 0o177700) | (distance < 0 ? -distance & 0o77 : 0)];
    const isDirect = (mnemonic === 'jsr' || mnemonic === 'jmp') && (word & 0o77) === 0o37;
    return isDirect ? [word, CODE + 2 * target] : [word, ...rest];
  });
}

function listingOf(program: Uint8Array) {
  const words = new Uint16Array(program.buffer);
  const lines: string[] = [];
  for (let at = 0; at < program.length; at += instructionLength(words[at / 2])) {
    const { text } = disassemble(CODE + at, (address) => words[(address - CODE) / 2]);
    lines.push(`${octal(CODE + at)}: ${text}`);
  }
  return lines;
}

export const bytesOf = (words: ArrayLike<number>) => new Uint8Array(Uint16Array.from(words).buffer);

/**
 * Runs random programs from random states on a machine that interprets and on one that translates
 * at once, under interrupts at random times. Gives the first difference, if there is one.
 */
export function compareWithInterpreter(
  model: Model,
  mapped: boolean,
  seed: number,
  programs: number,
) {
  const memoryWords = model === '11/20' || model === 'lsi-11' ? 0o60000 : 0o200000;
  const machines = [undefined, { warmUp: 0, threshold: 2 }].map(
    (translation) => new Machine({ model, memoryWords, translation }),
  );
  const interrupts = machines.map(({ bus }) => bus.interruptLine(5, 0o170));
  const devices = machines.map((machine) => attachNosyDevice(machine, CODE));
  const dice = new Dice(seed);
  const image = dice.memory(memoryWords);
  // Every trap and interrupt returns at once.
  image.fill(OPCODES.rti, 0o400 / 2, 0o1000 / 2);
  const lowMemory = bytesOf(image.subarray(0, 0o1000 / 2));
  machines.forEach(({ memory }) => memory.load(0, bytesOf(image)));

  for (let count = 0; count < programs; count++) {
    const program = bytesOf(randomProgram(dice, model));
    const floatMode = dice.below(8) << 5;
    for (let run = 0; run < RUNS_PER_PROGRAM; run++) {
      const state = { ...randomState(machines[0], dice, mapped), PC: CODE };
      if (run % 8 > 0) Object.assign(state, { PSW: state.PSW & 0o4357, MMR3: 0 });
      if (run % 8 > 0) state.FPS = (state.FPS & ~0o340) | floatMode;
      const [mapSeed, length, interruptAt] = [dice.below(1e9), dice.below(120), dice.below(200)];

      const [expected, actual] = machines.map((machine, index) => {
        const { memory, timeline, bus, cpu } = machine;
        if (mapped && run % 20 === 0) {
          randomMap(machine, new Dice(mapSeed));
          // Often the device is where it would be with memory management off.
          if (mapSeed % 2) for (const at of LAST_PAGE_ADDRESSES) bus.write(at, 0o7600);
        }
        memory.load(0, lowMemory);
        memory.load(CODE, program);
        writeState(machine, state);
        const event = timeline.schedule((interruptAt * MILLISECOND) / 1000, 'device', () =>
          interrupts[index].request(true),
        );
        machine.runToHalt(length / 1e6);
        timeline.cancel(event);
        const pages = mapped ? pageRegisters(machine).map(({ address }) => bus.read(address)) : [];
        const { instructions, seconds } = machine;
        return {
          ...readState(machine, mapped),
          pages,
          instructions,
          seconds,
          state: cpu.state,
          ...devices[index],
        };
      });
      const sameMemory = Buffer.compare(machines[0].memory.bytes, machines[1].memory.bytes) === 0;
      if (!sameMemory || JSON.stringify(expected) !== JSON.stringify(actual)) {
        const wrong = Object.keys(expected).filter(
          (key) => `${expected[key]}` !== `${actual[key]}`,
        );
        const difference = [
          `Program ${count}, run ${run}, ${length} instructions from ${showState(state)}`,
          ...listingOf(program),
          `interpreted: ${showState(expected, wrong)}; translated: ${showState(actual, wrong)}`,
          sameMemory ? '' : 'Memory differs.',
        ];
        return { difference: difference.join('\n') };
      }
    }
  }
  return { translated: machines[1].translator.translated, instructions: machines[1].instructions };
}
