import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { disassemble } from '../../../src/main/pdp11/disassemble';
import { Cases, EMULATED } from './cases';
import { CODE, DATA, DATA_SIZE, FIRMWARE, Harness, STACK } from './harness';

/** `npm run test:emulation` asks for the long run. */
const CASES = import.meta.env.MODE === 'thorough' ? 100_000 : 2_000;

/** The packages return with rti, so they need a stack wherever the instruction leaves sp. */
function leavesAStack(sp: number) {
  const clearOfFrame = sp >= STACK - 8 || sp < STACK - 0o200;
  return sp % 2 === 0 && sp > DATA + DATA_SIZE + 0o200 && sp < 0o160000 && clearOfFrame;
}

describe.each(['11/20', 'lsi-11'] as const)('on an %s', (model) => {
  test.each(Object.entries(EMULATED))(
    `%s agrees with an 11/45 in ${CASES} cases`,
    (_, set) => {
      const [hardware, emulator] = [new Harness('11/45'), new Harness(model)];
      const cases = new Cases(model === '11/20' ? 1978 : 1975);
      const stops = new Set();
      for (let compared = 0; compared < CASES;) {
        const state = cases.next(set);
        const expected = hardware.run(state);
        if (!leavesAStack(expected.registers[6])) {
          // A trace trap may have pushed onto the vectors.
          hardware.machine.memory.load(0, FIRMWARE.bytes);
          continue;
        }
        const found = emulator.run(state);
        if (!isDeepStrictEqual(found, expected)) {
          const { text } = disassemble(CODE, (address) => state.memory.get(address));
          const before = [state.registers, state.fpu].map((words) =>
            words.map((w) => w.toString(8)),
          );
          expect(found, `${text} with ${before.join(' and ')}`).toEqual(expected);
        }
        stops.add(found.stop);
        compared++;
      }
      const traps = set[0].set === 'fp11' ? ['sps.trace', 'sps.fpe'] : ['sps.trace'];
      expect([...stops]).toEqual(expect.arrayContaining([undefined, ...traps]));
    },
    600_000,
  );
});
