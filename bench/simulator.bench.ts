import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Machine } from '../src/main/sim/machine';
import type { MemoryImage } from '../src/main/sim/satellite';
import { USUAL_TRANSLATION } from '../src/main/sim/translate/translator';
import { bareMachine, octal, runSimh } from '../test/sim/simh';
import { requirePeer } from '../test/support/peers';
import { SPS, timeNode } from './command';
import { type Figure, median, type Method } from './figure';
import { bareImage, COMPILED, LOOPS, sourceOf, type Workload } from './simulator/workloads';
import { inTurns, type Timed, timed } from './timing';
import { Workshop } from './workshop';

export const title = 'The simulator against SIMH, on the same machine code';

const TARGET = 3;
const MEMORY_WORDS = 32 * 1024;
const LONG_SIEVE: Workload = { name: 'sieve', rounds: 8000 };
/** Simulated time in which every program ends. */
const PATIENCE_SECONDS = 3600;
const METHOD: Method = {
  clock: 'wall',
  leavesOut: "both simulators' start-up, the link, and most of Node's warm-up",
};

/** The whole of SIMH's process, which loads the image and gives r0 after `commands`. */
function onSimh(simh: string, { address, bytes }: MemoryImage, commands: string[]): Timed<number> {
  const words = new Uint16Array(Uint8Array.from(bytes).buffer);
  const script = [
    ...bareMachine('11/45', MEMORY_WORDS / 512),
    ...Array.from(words, (word, index) => `d ${octal(address + 2 * index)} ${octal(word)}`),
    ...commands,
    'e r0',
  ];
  const { result: answers, seconds } = timed(() => runSimh(simh, script));
  if (answers.length === 0) throw new Error('SIMH did not finish. Is the machine busy?');
  return { result: answers[0][1], seconds };
}

const go = ({ address }: MemoryImage): string[] => [`go ${octal(address)}`];

/** A fresh machine each time, so that the time includes finding and translating the hot code. */
function onOurs(preloaded: MemoryImage): Machine {
  const options = { memoryWords: MEMORY_WORDS, preloaded, translation: USUAL_TRANSLATION };
  const machine = new Machine({ model: '11/45', ...options });
  if (!machine.runToHalt(PATIENCE_SECONDS)) throw new Error('The program did not end.');
  return machine;
}

async function compare(simh: string, workload: Workload, mapped: boolean): Promise<Figure> {
  const image = bareImage(workload, mapped);
  const name = workload.name + (mapped ? ', memory management' : '');
  let [expected, instructions] = [0, 0];
  const { ratios, medians } = await inTurns(
    () => {
      const { result, seconds } = onSimh(simh, image, go(image));
      expected = result;
      return seconds - onSimh(simh, image, []).seconds;
    },
    () => {
      const { result: machine, seconds } = timed(() => onOurs(image));
      const [result] = machine.cpu.registers;
      if (result !== expected) throw new Error(`${name}: ${result}, but SIMH ${expected}`);
      instructions = machine.instructions;
      return seconds;
    },
  );
  const [theirs, ours] = medians.map((seconds) => (instructions / seconds / 1e6).toFixed(0));
  const note = `${ours} against ${theirs} million instructions a second`;
  return { name, samples: ratios, unit: '× SIMH', atLeast: 1, note, ...METHOD };
}

/** Each workload, and then their median; first without memory management, and then with it. */
async function group(simh: string, kind: string, workloads: Workload[]): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const mapped of [false, true]) {
    const each: Figure[] = [];
    for (const workload of workloads) each.push(await compare(simh, workload, mapped));
    figures.push(
      {
        name: kind + (mapped ? ', memory management' : ''),
        samples: each.map(({ samples }) => median(samples)),
        unit: '× SIMH',
        atLeast: TARGET,
        ...METHOD,
      },
      ...each.map((figure) => ({ ...figure, name: `  ${figure.name}` })),
    );
  }
  return figures;
}

/** The whole command: it starts, assembles, links, loads over the link, runs and exits. */
async function sieveByCommand(simh: string, cwd: string): Promise<Figure> {
  const image = bareImage(LONG_SIEVE, false);
  const source = ['main.s', 'sieve.s'].map((name) => sourceOf('simulator', name));
  const { ratios, medians } = await inTurns(
    () => {
      const { result, seconds } = onSimh(simh, image, go(image));
      const settings = `ROUNDS = ${LONG_SIEVE.rounds}.\nEXPECTED = ${result}.`;
      writeFileSync(join(cwd, 'sieve.s'), [settings, ...source].join('\n'));
      return seconds;
    },
    () => timeNode(cwd, SPS, 'run', 'sieve.s').seconds,
  );
  return {
    name: 'the sieve loop through sps run',
    samples: ratios,
    unit: '× SIMH',
    atLeast: TARGET,
    note: `${medians[1].toFixed(2)} s against ${medians[0].toFixed(2)} s`,
    clock: 'wall',
    leavesOut: 'nothing: both are whole commands',
  };
}

export async function run(): Promise<Figure[]> {
  const simh = requirePeer('pdp11');
  return [
    ...(await group(simh, 'Compiled C programs', COMPILED)),
    ...(await group(simh, 'Loops in assembly', LOOPS)),
    await Workshop.use(({ folder }) => sieveByCommand(simh, folder)),
  ];
}
