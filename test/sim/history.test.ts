import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { OPCODES } from '../../src/main/pdp11/instructions';
import { Recorder, USUAL_LIMITS } from '../../src/main/sim/history/recorder';
import { Replay } from '../../src/main/sim/history/replay';
import { Machine } from '../../src/main/sim/machine';
import { attachNosyDevice, NOSY_DEVICE } from './nosy-device';
import { machineWith, ORIGIN } from './programs';
import { Dice } from './random-cases';
import { CONFIGURATIONS, randomMap, randomState, writeState } from './simh-state';
import { bytesOf, CODE, randomProgram } from './translator-comparison';

const LOW_BYTES = 0o140000;
const digest = (bytes: Uint8Array) => createHash('md5').update(bytes).digest('hex');

describe.each(CONFIGURATIONS)(
  'a replay of an $model, memory management $mapped',
  ({ model, mapped }) => {
    it('meets each state that random programs passed through, under interrupts and DMA', () => {
      const dice = new Dice(7);
      const memoryWords = mapped ? 0o200000 : LOW_BYTES / 2;
      const machine = new Machine({ model, memoryWords, translation: { warmUp: 0, threshold: 2 } });
      const { cpu, memory, bus, timeline } = machine;
      attachNosyDevice(machine, CODE);
      const line = bus.interruptLine(5, 0o170);
      const image = dice.memory(memoryWords).fill(OPCODES.rti, 0o400 / 2, 0o1000 / 2);
      memory.load(0, bytesOf(image));
      const recorder = new Recorder(cpu, { ...USUAL_LIMITS, interval: 700 });
      const seen = new Map<number, object>();
      for (let program = 0; program < 25; program++) {
        if (mapped) randomMap(machine, dice);
        memory.load(0, bytesOf(image.subarray(0, 0o1000 / 2)));
        memory.load(CODE, bytesOf(randomProgram(dice, model)));
        writeState(machine, { ...randomState(machine, dice, mapped), PC: CODE });
        recorder.noteIntervention();
        for (let stretch = 0; stretch < 5; stretch++) {
          timeline.schedule(1000 * dice.below(200), 'device', () => line.request(true));
          machine.runToHalt(dice.below(300) / 1e6);
          const state = { general: [...cpu.registers], ps: cpu.status };
          seen.set(recorder.now, { ...state, memory: digest(memory.bytes.subarray(0, LOW_BYTES)) });
        }
        // What is loaded next is no step, so it must not count as this moment's.
        seen.delete(recorder.now);
      }

      const replay = new Replay(recorder, false);
      const moments = [...seen.keys()].sort(() => dice.below(3) - 1);
      expect(moments.length).toBeGreaterThan(25);
      for (const moment of moments) {
        const { general, ps } = replay.stateAt(moment);
        expect({ general, ps, memory: digest(replay.read(moment, 0, LOW_BYTES)) }).toEqual(
          seen.get(moment),
        );
      }
    });
  },
);

describe('a long recording', () => {
  /** Turn n takes four instructions, and leaves n in r0 and in `count`. */
  const COUNTER = `1: inc r0; mov r0,*$count; tst *$${NOSY_DEVICE.toString(8)}; br 1b; count = 4000`;

  function recorded(limits: object) {
    const machine = machineWith(COUNTER, {
      model: '11/45',
      translation: { warmUp: 0, threshold: 9 },
    });
    attachNosyDevice(machine, 0o6000);
    const recorder = new Recorder(machine.cpu, { ...USUAL_LIMITS, interval: 10_000, ...limits });
    while (recorder.now < 2_000_000) machine.runToHalt(0.01);
    return { recorder, replay: new Replay(recorder, false) };
  }

  it('thins its checkpoints, and can still reach every moment', () => {
    const { recorder, replay } = recorded({ mostCheckpoints: 20 });
    expect(recorder.checkpoints.all).toHaveLength(20);
    for (const turn of [1, 400_001, 77, 123_456])
      expect(replay.stateAt(4 * turn).general[0]).toBe(turn % 65536);
  });

  it('forgets its beginning once the logs are full', () => {
    const { recorder, replay } = recorded({ logBytes: 300_000 });
    expect(recorder.inputs.bytes).toBeLessThan(400_000);
    expect(recorder.first).toBeGreaterThan(1_000_000);
    const { moment, general } = replay.stateAt(0);
    expect([moment, general[0]]).toEqual([recorder.first, Math.ceil(recorder.first / 4) % 65536]);
  });

  it('finds a rare value of a register, and a change of data, either way', () => {
    const { recorder, replay } = recorded({});
    const found = (search) => {
      let [low, high] = [0, recorder.now];
      for (;;) {
        const result = replay.search({ low, high, code: [], data: [], ...search });
        if (result.kind !== 'unfinished') return result.kind !== 'nothing' && result.state.moment;
        [low, high] = search.isBackwards ? [low, result.next] : [result.next, high];
      }
    };
    const code = [{ start: ORIGIN, end: ORIGIN + 2, register: { number: 0, value: 50_000 } }];
    expect(found({ code, isBackwards: false })).toBe(4 * 50_000);
    expect(found({ code, isBackwards: true })).toBe(4 * (50_000 + 6 * 65536));
    // The high byte first changes as the second instruction of turn 256 stores.
    expect(found({ data: [{ address: 0o4001, count: 1 }], isBackwards: false })).toBe(4 * 255 + 1);
    expect(found({ data: [{ address: 0o4002, count: 2 }], isBackwards: true })).toBe(false);
  });
});
